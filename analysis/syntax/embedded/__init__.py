"""The code of a page or a component as one program, in which every node keeps its offset in the file."""
