/* A host on lilv, for what Debian's hosts cannot be made to do from a script. It finds the plug-in on LV2_PATH.
     cycle N           loads, plays and unloads N times, and prints the resident kilobytes after each
     many N            plays N instances on N threads, and prints each one's energy and the resident kilobytes' growth
     time N [load]     prints the seconds that each of N paced blocks takes, if asked while others are being loaded
     save DIR FILE SYMBOL VALUE...   chooses a cabinet file, sets ports, and saves the state as jalv does */
#include <lilv/lilv.h>
#include <lv2/atom/forge.h>
#include <lv2/atom/util.h>
#include <lv2/patch/patch.h>
#include <lv2/state/state.h>
#include <lv2/worker/worker.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#define URI "urn:acousticfdtd:rotary"
#define REQUIRE(holds) ((holds) ? (void)0 : (fprintf(stderr, "Failed: %s\n", #holds), exit(1)))

enum { RATE = 48000, BLOCK = 128, MAX_PORTS = 64, MAX_URIS = 256, EVENT_BYTES = 8192 };

typedef struct {
    LilvInstance *lilv;
    LV2_Worker_Schedule schedule;
    float controls[MAX_PORTS], audio[4][BLOCK];
    uint64_t events[2][EVENT_BYTES / 8];
    unsigned seed;
    int blocks;
    double energy;
} Instance;

static LilvWorld *world;
static const LilvPlugin *plugin;
static char *uris[MAX_URIS];
static atomic_int is_timed;

static LV2_URID map_uri(void *handle, const char *uri)
{
    int i = 0;
    while (uris[i] && strcmp(uris[i], uri)) {
        i++;
    }

    uris[i] = uris[i] ? uris[i] : strdup(uri);
    return i + 1;
}

static const char *unmap_uri(void *handle, LV2_URID id) { return uris[id - 1]; }

static LV2_URID_Map map = { NULL, map_uri };
static LV2_URID_Unmap unmap = { NULL, unmap_uri };

static int index_of(const char *symbol)
{
    LilvNode *name = lilv_new_string(world, symbol);
    const LilvPort *port = lilv_plugin_get_port_by_symbol(plugin, name);
    lilv_node_free(name);
    REQUIRE(port);
    return lilv_port_get_index(plugin, port);
}

static LV2_Worker_Status work_now(void *handle, uint32_t size, const void *data)
{
    LilvInstance *lilv = ((Instance *)handle)->lilv;
    const LV2_Worker_Interface *worker = lilv_instance_get_extension_data(lilv, LV2_WORKER__interface);
    return worker->work(lilv_instance_get_handle(lilv), NULL, NULL, size, data);
}

static Instance *load(void)
{
    Instance *self = calloc(1, sizeof *self);
    self->schedule = (LV2_Worker_Schedule){ self, work_now };
    LV2_Feature offered[] = { { LV2_URID__map, &map }, { LV2_WORKER__schedule, &self->schedule } };
    REQUIRE(self->lilv = lilv_plugin_instantiate(plugin, RATE, (const LV2_Feature *[]){ offered, offered + 1, NULL }));
    lilv_plugin_get_port_ranges_float(plugin, NULL, NULL, self->controls);
    for (uint32_t i = 0; i < lilv_plugin_get_num_ports(plugin); i++) {
        lilv_instance_connect_port(
            self->lilv, i, i < 4 ? (void *)self->audio[i] : i < 6 ? (void *)self->events[i - 4] : self->controls + i);
    }

    lilv_instance_activate(self->lilv);
    return self;
}

static void unload(Instance *self)
{
    REQUIRE(self->controls[index_of("status")] == 0 && self->energy > 0);
    lilv_instance_deactivate(self->lilv);
    lilv_instance_free(self->lilv);
    free(self);
}

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + time.tv_nsec / 1e9;
}

/* Plays a block of noise, and gives the seconds that the plug-in took. */
static double play_block(Instance *self)
{
    for (int i = 0; i < BLOCK; i++) {
        self->audio[0][i] = self->audio[1][i] = (float)rand_r(&self->seed) / RAND_MAX - 0.5f;
    }

    ((LV2_Atom *)self->events[1])->size = EVENT_BYTES - sizeof(LV2_Atom);
    double start = now();
    lilv_instance_run(self->lilv, BLOCK);
    double seconds = now() - start;
    memset(self->events[0], 0, sizeof(LV2_Atom));
    for (int i = 0; i < BLOCK; i++) {
        self->energy += self->audio[2][i] * self->audio[2][i];
    }

    return seconds;
}

static void *play(void *instance)
{
    for (int block = 0; block < ((Instance *)instance)->blocks; block++) {
        play_block(instance);
    }

    return NULL;
}

static void *play_paced(void *instance)
{
    int blocks = ((Instance *)instance)->blocks;
    double *seconds = calloc(blocks, sizeof *seconds);
    for (int block = 0; block < blocks; block++) {
        usleep(1000);
        seconds[block] = play_block(instance);
    }

    for (int block = 0; block < blocks; block++) {
        printf("%g\n", seconds[block]);
    }

    is_timed = 1;
    free(seconds);
    return NULL;
}

static long resident_kilobytes(void)
{
    long pages;
    FILE *file = fopen("/proc/self/statm", "r");
    REQUIRE(fscanf(file, "%*d %ld", &pages) == 1);
    fclose(file);
    return pages * sysconf(_SC_PAGESIZE) / 1024;
}

static void load_play_unload(void)
{
    Instance *self = load();
    self->blocks = 8;
    play(self);
    unload(self);
}

static void play_many(int count)
{
    Instance *all[count];
    pthread_t threads[count];
    long before = 0;
    for (int i = 0; i < count; i++) {
        all[i] = load();
        all[i]->blocks = RATE / BLOCK;
    }

    /* The first round touches all their memory. */
    for (int round = 0; round < 2; round++) {
        before = resident_kilobytes();
        for (int i = 0; i < count; i++) {
            pthread_create(threads + i, NULL, play, all[i]);
        }

        if (round == 0) {
            load_play_unload();
        }

        for (int i = 0; i < count; i++) {
            pthread_join(threads[i], NULL);
        }
    }

    long growth = resident_kilobytes() - before;
    for (int i = 0; i < count; i++) {
        printf("%.17g\n", all[i]->energy);
        unload(all[i]);
    }

    printf("%ld\n", growth);
}

static void time_blocks(int blocks, int loads)
{
    pthread_t thread;
    Instance *self = load();
    self->blocks = blocks;
    pthread_create(&thread, NULL, play_paced, self);
    while (loads && !is_timed) {
        load_play_unload();
    }

    pthread_join(thread, NULL);
    printf("%g\n", self->controls[index_of("latency")]);
    unload(self);
}

static const void *port_value(const char *symbol, void *instance, uint32_t *size, uint32_t *type)
{
    *size = sizeof(float);
    *type = map_uri(NULL, LV2_ATOM__Float);
    return ((Instance *)instance)->controls + index_of(symbol);
}

static void save(const char *folder, const char *file, char **settings)
{
    Instance *self = load();
    for (; *settings; settings += 2) {
        self->controls[index_of(settings[0])] = atof(settings[1]);
    }

    LV2_Atom_Forge forge;
    LV2_Atom_Forge_Frame sequence, object;
    lv2_atom_forge_init(&forge, &map);
    lv2_atom_forge_set_buffer(&forge, (uint8_t *)self->events[0], EVENT_BYTES);
    lv2_atom_forge_sequence_head(&forge, &sequence, 0);
    lv2_atom_forge_frame_time(&forge, 0);
    lv2_atom_forge_object(&forge, &object, 0, map_uri(NULL, LV2_PATCH__Set));
    lv2_atom_forge_key(&forge, map_uri(NULL, LV2_PATCH__property));
    lv2_atom_forge_urid(&forge, map_uri(NULL, URI "#cabinet"));
    lv2_atom_forge_key(&forge, map_uri(NULL, LV2_PATCH__value));
    lv2_atom_forge_path(&forge, file, strlen(file));
    play_block(self);

    const LV2_Atom *announced = NULL;
    LV2_ATOM_SEQUENCE_FOREACH((LV2_Atom_Sequence *)self->events[1], event) {
        lv2_atom_object_get((LV2_Atom_Object *)&event->body, map_uri(NULL, LV2_PATCH__value), &announced, 0);
    }

    REQUIRE(announced && !strcmp(LV2_ATOM_BODY_CONST(announced), file));
    self->blocks = 8;
    play(self);
    LilvState *state = lilv_state_new_from_instance(
        plugin, self->lilv, &map, NULL, folder, folder, folder, port_value, self, LV2_STATE_IS_POD, NULL);
    REQUIRE(!lilv_state_save(world, &map, &unmap, state, NULL, folder, "state.ttl"));
    unload(self);
}

int main(int count, char **words)
{
    REQUIRE(count >= 3);
    world = lilv_world_new();
    lilv_world_load_all(world);
    REQUIRE(plugin = lilv_plugins_get_by_uri(lilv_world_get_all_plugins(world), lilv_new_uri(world, URI)));
    if (!strcmp(words[1], "cycle")) {
        for (int i = 0; i < atoi(words[2]); i++) {
            load_play_unload();
            printf("%ld\n", resident_kilobytes());
        }
    } else if (!strcmp(words[1], "many")) {
        play_many(atoi(words[2]));
    } else if (!strcmp(words[1], "time")) {
        time_blocks(atoi(words[2]), count > 3);
    } else {
        REQUIRE(!strcmp(words[1], "save") && count >= 4 && count % 2 == 0);
        save(words[2], words[3], words + 4);
    }

    return 0;
}
