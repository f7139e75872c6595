#include <stdio.h>
static int readint(void) { int n = 0; return scanf("%d", &n) == 1 ? n : 0; }

static void sift(int * v, int root, int n) {
  int child = 0;
  int t = 0;
  while (2 * root + 1 < n) {
    child = 2 * root + 1;
    if (child + 1 < n && v[child] < v[child + 1]) {
      child = child + 1;
    }
    if (v[root] >= v[child]) {
      return;
    }
    t = v[root];
    v[root] = v[child];
    v[child] = t;
    root = child;
  }
}

static void sort(int * v, int n) {
  int i = 0;
  int t = 0;
  for (i = n / 2 - 1; i >= 0; i -= 1) {
    sift(v, i, n);
  }
  for (i = n - 1; i >= 1; i -= 1) {
    t = v[0];
    v[0] = v[i];
    v[i] = t;
    sift(v, 0, i);
  }
}

int main(void) {
  static int v[50000];
  int left = 0;
  int n = 0;
  int i = 0;
  int seed = 0;
  int sum = 0;
  left = readint();
  while (left > 0) {
    n = 50000;
    if (left < n) {
      n = left;
    }
    for (i = 0; i < n; i += 1) {
      seed = (seed * 1103 + 12345) % 1000003;
      v[i] = seed;
    }
    sort(v, n);
    sum = (sum + v[n / 3] + v[n - 1]) % 1000003;
    left = left - n;
  }
  printf("%d\n", sum);
  return 0;
}
