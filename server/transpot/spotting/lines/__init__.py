"""From spots to the lines that a translator reads. `listing` joins the steps."""
