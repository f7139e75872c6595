#include <stdio.h>
static int readint(void) { int n = 0; return scanf("%d", &n) == 1 ? n : 0; }

int main(void) {
  static int v[20000];
  int n = 0;
  int i = 0;
  int seed = 0;
  int j = 0;
  int t = 0;
  int sum = 0;
  n = readint();
  for (i = 0; i < n; i += 1) {
    seed = (seed * 1103 + 12345) % 1000003;
    v[i] = seed;
  }
  for (i = 0; i < n - 1; i += 1) {
    for (j = 0; j < n - 1 - i; j += 1) {
      if (v[j] > v[j + 1]) {
        t = v[j];
        v[j] = v[j + 1];
        v[j + 1] = t;
      }
    }
  }
  for (i = 0; i < n; i += 1) {
    sum = (sum * 31 + v[i]) % 1000003;
  }
  printf("%d\n", sum);
  return 0;
}
