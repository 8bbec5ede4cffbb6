"""XLSX, XLS and ODS. Calamine reads the values, and a module for each format finds the other details."""
