"""Findings as words, figures, pages and workbooks."""
