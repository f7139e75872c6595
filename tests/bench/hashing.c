#include <stdio.h>
static int readint(void) { int n = 0; return scanf("%d", &n) == 1 ? n : 0; }

static int slot(int * keys, int size, int key) {
  int h = 0;
  h = key * 31 % size;
  while (keys[h] != 0 && keys[h] != key) {
    h = (h + 1) % size;
  }
  return h;
}

int main(void) {
  static int keys[50000];
  static int counts[50000];
  int rounds = 0;
  int size = 0;
  int r = 0;
  int i = 0;
  int seed = 0;
  int key = 0;
  int h = 0;
  int total = 0;
  rounds = readint();
  size = 4001 + rounds * 100;
  for (r = 0; r < rounds; r += 1) {
    for (i = 0; i < size; i += 1) {
      keys[i] = 0;
      counts[i] = 0;
    }
    for (i = 0; i < size * 2; i += 1) {
      seed = (seed * 1103 + 12345) % 1000003;
      key = 1 + seed % (size * 3 / 4) * 17;
      h = slot(keys, size, key);
      keys[h] = key;
      counts[h] = counts[h] + 1;
      if (counts[h] > 3) {
        total = total + 1;
      }
    }
  }
  printf("%d\n", total);
  return 0;
}
