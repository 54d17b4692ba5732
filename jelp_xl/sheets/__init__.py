"""Workbooks that JELP writes: templates and reports."""
