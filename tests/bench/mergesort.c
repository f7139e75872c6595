#include <stdio.h>
static int readint(void) { int n = 0; return scanf("%d", &n) == 1 ? n : 0; }

static void merge(int * v, int * spare, int low, int middle, int high) {
  int i = 0;
  int j = 0;
  int k = 0;
  i = low;
  j = middle;
  k = low;
  while (i < middle && j < high) {
    if (v[i] <= v[j]) {
      spare[k] = v[i];
      i = i + 1;
    }
    else {
      spare[k] = v[j];
      j = j + 1;
    }
    k = k + 1;
  }
  while (i < middle) {
    spare[k] = v[i];
    i = i + 1;
    k = k + 1;
  }
  while (j < high) {
    spare[k] = v[j];
    j = j + 1;
    k = k + 1;
  }
  for (k = low; k < high; k += 1) {
    v[k] = spare[k];
  }
}

static void sort(int * v, int * spare, int low, int high) {
  int middle = 0;
  if (high - low > 1) {
    middle = (low + high) / 2;
    sort(v, spare, low, middle);
    sort(v, spare, middle, high);
    merge(v, spare, low, middle, high);
  }
}

int main(void) {
  static int v[100000];
  static int spare[100000];
  int left = 0;
  int n = 0;
  int i = 0;
  int seed = 0;
  int sum = 0;
  left = readint();
  while (left > 0) {
    n = 100000;
    if (left < n) {
      n = left;
    }
    for (i = 0; i < n; i += 1) {
      seed = (seed * 1103 + 12345) % 1000003;
      v[i] = seed;
    }
    sort(v, spare, 0, n);
    sum = (sum + v[n / 3] + v[n - 1]) % 1000003;
    left = left - n;
  }
  printf("%d\n", sum);
  return 0;
}
