"""The Python interface, which joins the layers below it. The commands call it too."""
