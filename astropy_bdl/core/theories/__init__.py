"""The five papers, and the readers of their files."""
