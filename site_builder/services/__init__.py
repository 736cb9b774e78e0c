"""One function for each thing that a user does. They return data and print nothing."""
