#include <stdio.h>
static int readint(void) { int n = 0; return scanf("%d", &n) == 1 ? n : 0; }

int main(void) {
  static int best[100001];
  int n = 0;
  int capacity = 0;
  int c = 0;
  int i = 0;
  int seed = 0;
  int weight = 0;
  int value = 0;
  n = readint();
  capacity = 20 * n;
  for (c = 0; c < capacity + 1; c += 1) {
    best[c] = 0;
  }
  for (i = 0; i < n; i += 1) {
    seed = (seed * 1103 + 12345) % 1000003;
    weight = 1 + seed % 97;
    value = 1 + seed / 100 % 500;
    for (c = capacity; c >= weight; c -= 1) {
      if (best[c - weight] + value > best[c]) {
        best[c] = best[c - weight] + value;
      }
    }
  }
  printf("%d\n", best[capacity]);
  return 0;
}
