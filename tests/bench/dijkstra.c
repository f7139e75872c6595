#include <stdio.h>
static int readint(void) { int n = 0; return scanf("%d", &n) == 1 ? n : 0; }

static int nearest(int * distance, int * done, int n) {
  int best = 0;
  int i = 0;
  best = -1;
  for (i = 0; i < n; i += 1) {
    if (done[i] == 0 && (best < 0 || distance[i] < distance[best])) {
      best = i;
    }
  }
  return best;
}

static void paths(int * weight, int * distance, int * done, int n, int start) {
  int i = 0;
  int k = 0;
  int u = 0;
  int w = 0;
  for (i = 0; i < n; i += 1) {
    distance[i] = 1000000000;
    done[i] = 0;
  }
  distance[start] = 0;
  for (k = 0; k < n; k += 1) {
    u = nearest(distance, done, n);
    done[u] = 1;
    for (i = 0; i < n; i += 1) {
      w = weight[u * n + i];
      if (w > 0 && distance[u] + w < distance[i]) {
        distance[i] = distance[u] + w;
      }
    }
  }
}

int main(void) {
  static int weight[360000];
  static int distance[600];
  static int done[600];
  int rounds = 0;
  int n = 0;
  int i = 0;
  int seed = 0;
  int r = 0;
  int total = 0;
  rounds = readint();
  n = 100 + rounds / 2;
  for (i = 0; i < n * n; i += 1) {
    seed = (seed * 1103 + 12345) % 1000003;
    weight[i] = seed % 1000;
  }
  for (r = 0; r < rounds; r += 1) {
    paths(weight, distance, done, n, r % n);
    for (i = 0; i < n; i += 1) {
      total = (total + distance[i]) % 1000003;
    }
  }
  printf("%d\n", total);
  return 0;
}
