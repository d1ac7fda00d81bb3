/* A JACK client that plays a tone of 2 kHz into the client "rotary" for five seconds, presses the sustain pedal after
   the first, and writes what comes back on the left to standard output as floats. */
#include <jack/jack.h>
#include <jack/midiport.h>
#include <math.h>
#include <stdatomic.h>
#include <stdio.h>
#include <unistd.h>

enum { RATE = 48000, FRAMES = 5 * RATE, TONE_HZ = 2000 };

static jack_port_t *tone, *pedal, *back;
static float heard[FRAMES];
static atomic_int is_connected, done;

static int process(jack_nframes_t frames, void *unused)
{
    float *out = jack_port_get_buffer(tone, frames), *in = jack_port_get_buffer(back, frames);
    void *midi = jack_port_get_buffer(pedal, frames);
    jack_midi_clear_buffer(midi);
    for (jack_nframes_t i = 0; i < frames; i++) {
        out[i] = 0.2f * sin(2 * M_PI * TONE_HZ * done / RATE);
        if (done == RATE) {
            jack_midi_event_write(midi, i, (const jack_midi_data_t[]){ 0xB0, 64, 127 }, 3);
        }

        if (is_connected && done < FRAMES) {
            heard[done++] = in[i];
        }
    }

    return 0;
}

int main(void)
{
    jack_client_t *client = jack_client_open("player", JackNoStartServer, NULL);
    if (!client) {
        return 1;
    }

    tone = jack_port_register(client, "tone", JACK_DEFAULT_AUDIO_TYPE, JackPortIsOutput, 0);
    pedal = jack_port_register(client, "pedal", JACK_DEFAULT_MIDI_TYPE, JackPortIsOutput, 0);
    back = jack_port_register(client, "back", JACK_DEFAULT_AUDIO_TYPE, JackPortIsInput, 0);
    jack_set_process_callback(client, process, NULL);
    jack_activate(client);

    /* The host's ports take connections only once it is active. */
    for (int tries = 0; !jack_port_by_name(client, "rotary:events")
        || jack_connect(client, "player:pedal", "rotary:events"); tries++) {
        if (tries == 600) {
            return 1;
        }

        usleep(200000);
    }

    if (jack_connect(client, "player:tone", "rotary:in_left")
        || jack_connect(client, "rotary:out_left", "player:back")) {
        return 1;
    }

    for (is_connected = 1; done < FRAMES;) {
        usleep(50000);
    }

    jack_client_close(client);
    return fwrite(heard, sizeof heard, 1, stdout) != 1;
}
