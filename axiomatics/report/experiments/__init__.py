"""The analyses, as tables, data and plots."""
