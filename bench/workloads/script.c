/* Behaves as a language's interpreter does: a jump table of many small cases, tagged values, strings in a hash table, a
 * collector, and some two hundred library functions that are called through pointers. Prints one checksum over ROUNDS
 * rounds of a generated script. */
#include <stdint.h>

#ifndef ROUNDS
#define ROUNDS 10
#endif

void host_write(int fd, const void *buffer, unsigned length);

#define CALLED static __attribute__((noinline))

enum tag { NUMBER, TEXT, PAIR };
struct cell;
struct value {
    union { uint32_t number; struct cell *cell; };
    uint8_t tag;
};
struct cell {
    struct cell *next;
    struct value head, tail;
    uint32_t hash;
    uint8_t tag, marked, length;
    char text[9];
};

static uint32_t seed = 11;
static struct cell heap[1024], *unused, *strings[128];
static struct value registers[32];

CALLED unsigned pick(unsigned limit) { return ((seed = seed * 1103515245u + 12345u) >> 12) % limit; }

CALLED void mark(const struct value *v) {
    for (; v->tag != NUMBER && !v->cell->marked; v = &v->cell->tail) {
        v->cell->marked = 1;
        if (v->tag == TEXT) return;
        mark(&v->cell->head);
    }
}

CALLED void sweep(void) {
    for (unsigned i = 0; i < 32; i++) mark(&registers[i]);
    for (unsigned i = 0; i < 128; i++)
        for (struct cell **link = &strings[i]; *link;)
            if ((*link)->marked) link = &(*link)->next;
            else *link = (*link)->next;
    for (struct cell *c = heap; c < heap + 1024; c++)
        if (c->marked) c->marked = 0;
        else c->next = unused, unused = c;
}

CALLED struct cell *allocate(uint8_t tag) {
    if (!unused) sweep();
    if (!unused) {
        for (unsigned i = 0; i < 32; i++) registers[i].tag = NUMBER, registers[i].number = i;
        sweep();
    }
    struct cell *c = unused;
    unused = c->next;
    c->tag = tag;
    return c;
}

CALLED int same(const char *a, const char *b, unsigned length) {
    while (length && *a++ == *b++) length--;
    return !length;
}

CALLED void set_text(struct value *to, uint32_t number, unsigned base) {
    char text[9];
    unsigned length = 0;
    uint32_t hash = base;
    for (number %= 4000; length == 0 || number; number /= base) {
        text[length] = "0123456789abcdefghijklmnopqrstuvwxyz"[number % base];
        hash ^= (hash << 5) + (hash >> 2) + text[length++];
    }
    struct cell *c = strings[hash & 127];
    while (c && !(c->hash == hash && c->length == length && same(c->text, text, length))) c = c->next;
    if (!c) {
        c = allocate(TEXT);
        c->hash = hash, c->length = length, c->next = strings[hash & 127], strings[hash & 127] = c;
        while (length--) c->text[length] = text[length];
    }
    to->cell = c, to->tag = TEXT;
}

CALLED void set_pair(struct value *to, const struct value *head, const struct value *tail) {
    struct cell *c = allocate(PAIR);
    c->head = *head, c->tail = *tail, c->hash = seed;
    to->cell = c, to->tag = PAIR;
}

CALLED uint32_t coerce(const struct value *v) { return v->tag == TEXT ? v->cell->hash + v->cell->length : v->cell->hash; }

static inline uint32_t number_of(const struct value *v) { return v->tag == NUMBER ? v->number : coerce(v); }
static inline void set_number(struct value *to, uint32_t number) { to->number = number, to->tag = NUMBER; }

/* The compiler folds the hash, so each library function is five steps of its own, of six kinds. */
#define HASH(n) (((n) * 2654435761u ^ (n) * 2654435761u >> 15) * 2246822519u)

static inline __attribute__((always_inline)) uint32_t step(uint32_t x, const struct value *v, uint32_t h) {
    switch ((h >> 24) % 6) {
    case 0: return x + number_of(v) * (h & 255);
    case 1: return v->tag == PAIR ? x ^ number_of(&v->cell->head) : x + (h & 4095);
    case 2: return v->tag == TEXT ? x * 3 + v->cell->text[0] : x >> 1 ^ h;
    case 3: return x + number_of(&registers[h >> 8 & 31]);
    case 4: return x + pick(2 + (h & 63));
    default: return x & 0x1F00 ? x - (h & 1023) : x << 2 | 1;
    }
}

#define FUNCTION(n) \
    static uint32_t function##n(const struct value *a, const struct value *b) { \
        uint32_t x = step(step(step(n, a, HASH(n * 8u)), b, HASH(n * 8u + 1)), a, HASH(n * 8u + 2)); \
        return step(step(x, b, HASH(n * 8u + 3)), a, HASH(n * 8u + 4)); \
    }
#define NAME(n) function##n,
#define TIMES4(m, n) m(n##0) m(n##1) m(n##2) m(n##3)
#define TIMES16(m, n) TIMES4(m, n##0) TIMES4(m, n##1) TIMES4(m, n##2) TIMES4(m, n##3)
#define TIMES64(m, n) TIMES16(m, n##0) TIMES16(m, n##1) TIMES16(m, n##2) TIMES16(m, n##3)
#define ALL(m) TIMES64(m, 1) TIMES64(m, 2) TIMES64(m, 3)

ALL(FUNCTION)
static uint32_t (*const library[192])(const struct value *, const struct value *) = {ALL(NAME)};

struct operation { uint8_t code, to, a, b; };
#define LENGTH 24
static struct operation script[64][LENGTH];

CALLED void run(const struct operation *p, unsigned depth) {
    for (const struct operation *end = p + LENGTH; p < end; p++) {
        struct value *to = &registers[p->to & 31], *a = &registers[p->a & 31], *b = &registers[p->b & 31];
        switch (p->code) {
        case 0: *to = *a; break;
        case 1: set_number(to, p->b); break;
        case 2: set_number(to, number_of(a) + number_of(b)); break;
        case 3: set_number(to, number_of(a) - number_of(b)); break;
        case 4: set_number(to, number_of(a) * (number_of(b) | 1)); break;
        case 5: set_number(to, number_of(a) / (p->b + 1u)); break;
        case 6: set_number(to, number_of(a) ^ number_of(b) >> 3); break;
        case 7: set_number(to, number_of(a) << (p->b & 7) | 1); break;
        case 8: if (number_of(a) < number_of(b)) p++; break;
        case 9: if (a->tag == b->tag) p++; break;
        case 10: if (a->tag == PAIR) *to = a->cell->head; break;
        case 11: if (a->tag == PAIR) *to = a->cell->tail; break;
        case 12: set_pair(to, a, b); break;
        case 13: set_text(to, number_of(a), 8 + p->b % 28); break;
        case 14: if (depth < 2 && p->a < 128) run(script[p->b & 63], depth + 1); break;
        default: set_number(to, library[p->to % 192](a, b));
        }
    }
}

int main(void) {
    uint32_t x = 0;
    for (unsigned i = 0; i < 64; i++)
        for (struct operation *p = script[i]; p < script[i] + LENGTH; p++)
            p->code = pick(20), p->to = pick(256), p->a = pick(256), p->b = pick(256);
    for (unsigned round = 0; round < ROUNDS; round++)
        for (unsigned i = 0; i < 64; i++)
            for (unsigned repeat = 0; repeat < 8; repeat++) {
                run(script[i], 0);
                x = x * 31 + number_of(&registers[i & 31]);
            }
    static char line[] = "script ........\n";
    for (int i = 0; i < 8; i++) line[7 + i] = "0123456789abcdef"[x >> (28 - 4 * i) & 15];
    host_write(1, line, sizeof line - 1);
    return 0;
}
