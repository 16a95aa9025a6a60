// Includes the faulty header.
GET "inner.h"
