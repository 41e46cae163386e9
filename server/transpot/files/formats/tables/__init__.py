"""Tables in text files, workbooks and documents, and what their columns hold."""
