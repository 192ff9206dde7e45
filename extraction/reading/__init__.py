"""From a PDF or a folder of images to pages of lines."""
