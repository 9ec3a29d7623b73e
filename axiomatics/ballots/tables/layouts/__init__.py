"""A file for each way in which a table can hold an election."""
