"""What is shown of single cards: their images, their problems, and what their text became."""
