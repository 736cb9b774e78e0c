"""The pages and data files of the site, each made only when it is asked for."""
