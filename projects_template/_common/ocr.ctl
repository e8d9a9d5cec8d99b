// OCR reads the cards that came as images. Cards that came with their text are not read again.

Engine = "rapidocr"      // or "tesseract", where that is installed
Languages = "eng"        // for Tesseract only, by its own names: "deu fra"
ReviewBelow = "90%"      // a line that is read with less confidence sends its card to review
