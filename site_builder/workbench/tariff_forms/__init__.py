"""The forms of the screen Tarife: each shows settings of a tariff file, and edits them."""
