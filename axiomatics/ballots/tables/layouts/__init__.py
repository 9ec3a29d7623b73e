"""This package has a module for each way in which a table can hold an election."""
