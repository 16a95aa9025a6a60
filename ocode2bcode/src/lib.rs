//! Translates OCODE to BCODE objects.
