"""The engines and the verdict."""
