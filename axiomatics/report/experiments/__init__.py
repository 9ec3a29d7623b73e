"""Reports of the empirical analyses: tables, data files and plots."""
