#include "formats/listing.h"

#include "base/memory.h"

hs_listing *hs_listing_open(hs_source *source, hs_file_format format)
{
    hs_listing *listing = format == HS_LOG_FILE      ? hs_log_listing()
                          : format == HS_VECTOR_FILE ? hs_vector_listing()
                          : format == HS_EDR_FILE    ? hs_edr_listing()
                                                     : hs_table_listing();
    if (listing)
        listing->source = source;
    return listing;
}

void hs_listing_close(hs_listing **listing)
{
    if (!*listing)
        return;
    (*listing)->release(*listing);
    free((*listing)->labels);
    free((*listing)->title);
    free((*listing)->keywords);
    hs_release(listing);
}

hs_read hs_listing_next(hs_listing *listing)
{
    hs_read status = listing->ended ? HS_READ_END : listing->next(listing);
    listing->ended |= status == HS_READ_END || status == HS_READ_CUT;
    if (status == HS_READ_END && listing->open)
        status = HS_READ_CLOSED;
    if (status == HS_READ_HEADING || status == HS_READ_CLOSED)
        listing->open = status == HS_READ_HEADING;
    return status;
}

hs_read hs_listing_cell(hs_listing *listing, size_t column, double *value)
{
    if (listing->cell)
        return listing->cell(listing, column, value);
    *value = listing->values[column];
    return HS_READ_WHOLE;
}

bool hs_listing_label(hs_listing *listing, const char *name, const char *unit)
{
    if (!hs_reserve(&listing->labels, &listing->capacity, listing->width + 1, sizeof(hs_label)))
        return false;
    listing->labels[listing->width++] = (hs_label){name, unit, name, false};
    return true;
}
