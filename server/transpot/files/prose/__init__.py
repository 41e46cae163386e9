"""Running text in one language, from text, Markdown, HTML, DOCX and PDF files."""
