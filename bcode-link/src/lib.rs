//! Links and inspects BCODE objects.
