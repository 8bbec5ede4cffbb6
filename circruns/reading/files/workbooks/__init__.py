"""XLSX, XLS and ODS. Calamine reads the values; the marks are what it does not tell."""
