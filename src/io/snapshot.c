#include "io/snapshot.h"

#include "base/metric.h"
#include "io/inspect.h"
#include "io/writer.h"

rap_status snapshot_write(const grid *g, const setup *s, const char *file, snapshot_header header,
                          field_lender lender, rap_error *error) {
    double gamma = s->gas.gamma;
    const attribute attributes[] = {
        {.name = "time", .values = &header.time, .type = VALUE_DOUBLE},
        {.name = "step", .values = &header.step, .type = VALUE_INTEGER},
        {.name = "eos", .values = (void *)setup_choice(s, "eos", "type"), .type = VALUE_TEXT},
        {.name = "gamma", .values = &gamma, .type = VALUE_DOUBLE},
        {.name = "geometry",
         .values = (void *)setup_choice(s, "mesh", "geometry"),
         .type = VALUE_TEXT},
        {.name = "setup", .values = s->text, .type = VALUE_TEXT},
        {0}};
    const coordinate_kind last =
        mesh_is_uniform_plane(&g->mesh) ? COORDINATE_FACES : COORDINATE_WEIGHTS;
    file_contents contents = {.format = "snapshot",
                              .attributes = attributes,
                              .fields = SNAPSHOT_FIELDS + s->tracers,
                              .name = snapshot_field,
                              .lender = lender,
                              .precision = header.precision};
    for (coordinate_kind kind = COORDINATE_CENTRES; kind <= last; kind++)
        for (axis a = AXIS_X; (int)a < file_axes(&g->mesh); a++)
            contents.coordinates[contents.coordinate_count++] =
                (coordinate_id){.kind = kind, .axis = a};
    return writer_write(g, s, file, &contents, error);
}

rap_status snapshot_read_header(const char *file, snapshot_header *header, char **setup_text,
                                rap_error *error) {
    inspection look;
    TRY(inspection_begin(file, &look, error));
    const hid_t rho = H5Dopen2(look.file, "rho", H5P_DEFAULT);
    const hid_t type = H5Dget_type(rho);
    header->precision = H5Tget_size(type) == sizeof(float) ? PRECISION_SINGLE : PRECISION_DOUBLE;
    h5_release(type);
    h5_release(rho);
    bool whole = rho >= 0 &&
                 h5_read_numbers(
                     look.file,
                     &(attribute){.name = "time", .values = &header->time, .type = VALUE_DOUBLE}) &&
                 h5_read_numbers(
                     look.file,
                     &(attribute){.name = "step", .values = &header->step, .type = VALUE_INTEGER});
    if (whole && setup_text) {
        *setup_text = h5_read_text(look.file, "setup");
        whole = *setup_text != NULL;
    }
    inspection_end(&look);
    return whole ? RAP_OK : FAIL(error, RAP_BAD_INPUT, "%s is damaged, or is no snapshot", file);
}
