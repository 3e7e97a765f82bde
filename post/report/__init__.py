"""`report.html` and the index of several reports: single files that need no network."""
