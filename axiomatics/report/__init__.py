"""Results as terminal output, Markdown, LaTeX, HTML, JSON and plots."""
