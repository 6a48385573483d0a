#include "io/series.h"

#include "base/text.h"
#include "io/folder.h"
#include "io/text_file.h"
#include "io/writer.h"

#include <stdlib.h>
#include <sys/stat.h>

rap_status series_add(series *list, int64_t number, snapshot_header header, rap_error *error) {
    series_entry *entries = realloc(list->entries, (list->count + 1) * sizeof *entries);
    if (!entries)
        return FAIL(error, RAP_FAILED, "out of memory");
    entries[list->count++] = (series_entry){.number = number, .header = header};
    list->entries = entries;
    return RAP_OK;
}

typedef struct {
    char text[(AXES + 1) * 12];
} extents;

/* The counts of the mesh's cells along each dimension, or with `faces` of its faces. */
static extents mesh_extents(const mesh *m, bool faces) {
    extents list;
    for (int d = 0, used = 0; d < file_axes(m); d++)
        used += snprintf(list.text + used, sizeof list.text - used, "%s%d", d ? " " : "",
                         m->cells[dimension_axis(m, d)] + faces);
    return list;
}

static void print_data(text_file *out, extents shape, int width, const path *file,
                       field_name name) {
    text_file_print(out,
                    "     <DataItem Dimensions=\"%s\" NumberType=\"Float\" Precision=\"%d\" "
                    "Format=\"HDF\">%s:/%s</DataItem>\n",
                    shape.text, width, file->text, name.text);
}

static bool is_wedge(const mesh *m) {
    return mesh_is_curved(m, AXIS_Y);
}

rap_status series_write_mesh(const grid *g, const setup *s, rap_error *error) {
    const path file = folder_path(s->output.dir, FILE_SERIES_MESH, 0);
    const file_contents contents = {.format = "mesh",
                                    .attributes = &(attribute){0},
                                    .coordinates = {{.kind = COORDINATE_CORNERS}},
                                    .coordinate_count = 1};
    return is_wedge(&g->mesh) ? writer_write(g, s, file.text, &contents, error) : RAP_OK;
}

/* A 2DSMesh with XY corners and a RectMesh with a list of faces for each axis are the forms that
 * all of ParaView's readers place correctly. */
static void print_mesh(text_file *out, const mesh *m, const path *file) {
    const int axes = file_axes(m);
    extents faces = mesh_extents(m, true);
    text_file_print(out,
                    "    <Topology TopologyType=\"%dD%s\" Dimensions=\"%s\"/>\n"
                    "    <Geometry GeometryType=\"%s\">\n",
                    axes, is_wedge(m) ? "SMesh" : "RectMesh", faces.text,
                    is_wedge(m) ? "XY"
                    : axes == 3 ? "VXVYVZ"
                                : "VXVY");
    if (is_wedge(m)) {
        const path corners = folder_path(NULL, FILE_SERIES_MESH, 0);
        text_append(faces.text, sizeof faces.text, " %d", axes);
        print_data(out, faces, sizeof(double), &corners,
                   coordinate_name(AXIS_X, COORDINATE_CORNERS));
    }
    for (axis a = AXIS_X; !is_wedge(m) && (int)a < axes; a++) {
        extents line;
        (void)snprintf(line.text, sizeof line.text, "%d", m->cells[a] + 1);
        print_data(out, line, sizeof(double), file, coordinate_name(a, COORDINATE_FACES));
    }
    text_file_print(out, "    </Geometry>\n");
}

/* Nothing needs escaping: files go by their names alone, and tracers' names are identifiers. */
static void print_snapshot(text_file *out, const series_entry *entry, const setup *s) {
    const path file = folder_path(NULL, FILE_SNAPSHOT, entry->number);
    const int width = precision_bytes(entry->header.precision);
    text_file_print(out,
                    "   <Grid Name=\"mesh\" GridType=\"Uniform\">\n"
                    "    <Time Value=\"%.17g\"/>\n",
                    entry->header.time);
    print_mesh(out, &s->mesh, &file);
    FOR_EACH_FIELD (index, SNAPSHOT_FIELDS + s->tracers, s->velocities) {
        const field_name name = snapshot_field(s, index);
        const field_name label =
            index < SNAPSHOT_FIELDS ? name : tracer_label(s, index - SNAPSHOT_FIELDS);
        text_file_print(out,
                        "    <Attribute Name=\"%s\" AttributeType=\"Scalar\" Center=\"Cell\">\n",
                        label.text);
        print_data(out, mesh_extents(&s->mesh, false), width, &file, name);
        text_file_print(out, "    </Attribute>\n");
    }
    text_file_print(out, "   </Grid>\n");
}

static const char ENDING[] = "  </Grid>\n </Domain>\n</Xdmf>\n";

static off_t size_of(const path *file) {
    struct stat info;
    return stat(file->text, &info) == 0 ? info.st_size : -1;
}

static rap_status write_entries(const series *list, const setup *s, const path *file, size_t first,
                                rap_error *error) {
    text_file out;
    TRY(text_file_begin(&out, error));
    if (first == 0)
        text_file_print(&out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                              "<Xdmf Version=\"2.0\">\n"
                              " <Domain>\n"
                              "  <Grid Name=\"snapshots\" GridType=\"Collection\" "
                              "CollectionType=\"Temporal\">\n");
    for (size_t k = first; k < list->count; k++)
        print_snapshot(&out, &list->entries[k], s);
    if (first == 0) {
        text_file_print(&out, "%s", ENDING);
        return text_file_replace(&out, file->text, error);
    }
    TRY(text_file_insert(&out, file->text, ENDING, error));
    return file_sync(file->text, error);
}

rap_status series_write(series *list, const setup *s, rap_error *error) {
    const path file = folder_path(s->output.dir, FILE_SERIES, 0);
    if (list->count == 0)
        return file_remove(file.text, error);
    const bool untouched = size_of(&file) == list->file_size;
    TRY(write_entries(list, s, &file, untouched ? list->in_file : 0, error));
    list->in_file = list->count;
    list->file_size = size_of(&file);
    return RAP_OK;
}
