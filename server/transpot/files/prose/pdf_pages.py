"""The text of a PDF file, from PDFium. It runs in a process of its own."""

from contextlib import closing


def page_texts(data: bytes) -> list[str]:
    import pypdfium2

    texts = []
    with pypdfium2.PdfDocument(data) as document:
        for page in document:
            with closing(page):
                texts.append(page.get_textpage().get_text_range())
    return texts
