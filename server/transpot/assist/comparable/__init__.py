"""Translations proposed from untranslated texts of one field in two languages."""
