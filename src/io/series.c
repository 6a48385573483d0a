#include "io/series.h"

#include "io/folder.h"

#include <stdlib.h>

rap_status series_add(series *list, int64_t number, snapshot_header header, rap_error *error) {
    series_entry *entries = realloc(list->entries, (list->count + 1) * sizeof *entries);
    if (!entries)
        return FAIL(error, RAP_FAILED, "out of memory");
    entries[list->count++] = (series_entry){number, header};
    list->entries = entries;
    return RAP_OK;
}

static void print_data(draft *d, const char *shape, int width, const char *file, const char *name) {
    draft_print(d,
                "     <DataItem Dimensions=\"%s\" NumberType=\"Float\" Precision=\"%d\" "
                "Format=\"HDF\">%s:/%s</DataItem>\n",
                shape, width, file, name);
}

/* A 2DRectMesh with VXVY faces is the one form that all of ParaView's readers place correctly.
 * Nothing needs escaping: files go by their names alone, and tracers' names are identifiers. */
static void print_snapshot(draft *d, const series_entry *entry, const setup *s) {
    const int nx = s->mesh.cells[AXIS_X];
    const int ny = s->mesh.cells[AXIS_Y];
    const path file = folder_path(NULL, FILE_SNAPSHOT, entry->number);
    draft_print(d,
                "   <Grid Name=\"mesh\" GridType=\"Uniform\">\n"
                "    <Time Value=\"%.17g\"/>\n"
                "    <Topology TopologyType=\"2DRectMesh\" Dimensions=\"%d %d\"/>\n"
                "    <Geometry GeometryType=\"VXVY\">\n",
                entry->header.time, ny + 1, nx + 1);
    char shape[32];
    for (axis a = AXIS_X; a < AXES; a++) {
        (void)snprintf(shape, sizeof shape, "%d", s->mesh.cells[a] + 1);
        print_data(d, shape, 8, file.text, a == AXIS_X ? "xf" : "yf");
    }
    draft_print(d, "    </Geometry>\n");
    (void)snprintf(shape, sizeof shape, "%d %d", ny, nx);
    for (int index = 0; index < SNAPSHOT_FIELDS + s->tracers; index++) {
        const field_name name = snapshot_field(s, index);
        const field_name label =
            index < SNAPSHOT_FIELDS ? name : tracer_label(s, index - SNAPSHOT_FIELDS);
        draft_print(d, "    <Attribute Name=\"%s\" AttributeType=\"Scalar\" Center=\"Cell\">\n",
                    label.text);
        print_data(d, shape, entry->header.precision == PRECISION_SINGLE ? 4 : 8, file.text,
                   name.text);
        draft_print(d, "    </Attribute>\n");
    }
    draft_print(d, "   </Grid>\n");
}

rap_status series_write(const series *list, const setup *s, rap_error *error) {
    const path file = folder_path(s->output.dir, FILE_SERIES, 0);
    if (list->count == 0)
        return file_remove(file.text, error);
    draft d;
    TRY(draft_begin(&d, error));
    draft_print(&d, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                    "<Xdmf Version=\"2.0\">\n"
                    " <Domain>\n"
                    "  <Grid Name=\"snapshots\" GridType=\"Collection\" "
                    "CollectionType=\"Temporal\">\n");
    for (size_t k = 0; k < list->count; k++)
        print_snapshot(&d, &list->entries[k], s);
    draft_print(&d, "  </Grid>\n </Domain>\n</Xdmf>\n");
    return draft_replace(&d, file.text, error);
}
