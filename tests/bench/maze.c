#include <stdio.h>
static int readint(void) { int n = 0; return scanf("%d", &n) == 1 ? n : 0; }

int main(void) {
  static int wall[90000];
  static int distance[90000];
  static int queue[90000];
  static int dx[4];
  static int dy[4];
  int rounds = 0;
  int n = 0;
  int d = 0;
  int r = 0;
  int i = 0;
  int seed = 0;
  int head = 0;
  int tail = 0;
  int here = 0;
  int x = 0;
  int y = 0;
  int total = 0;
  rounds = readint();
  n = 50 + rounds;
  for (d = 0; d < 4; d += 1) {
    dx[d] = (d - 1) % 2;
    dy[d] = (d - 2) % 2;
  }
  for (r = 0; r < rounds; r += 1) {
    for (i = 0; i < n * n; i += 1) {
      seed = (seed * 1103 + 12345) % 1000003;
      wall[i] = seed % 100 / 75;
      distance[i] = -1;
    }
    queue[0] = n * (n / 2) + n / 2;
    distance[queue[0]] = 0;
    head = 0;
    tail = 1;
    while (head < tail) {
      here = queue[head];
      head = head + 1;
      for (d = 0; d < 4; d += 1) {
        x = here % n + dx[d];
        y = here / n + dy[d];
        if (x >= 0 && x < n && y >= 0 && y < n) {
          if (wall[y * n + x] == 0 && distance[y * n + x] < 0) {
            distance[y * n + x] = distance[here] + 1;
            queue[tail] = y * n + x;
            tail = tail + 1;
          }
        }
      }
    }
    total = (total + tail + distance[queue[tail - 1]]) % 1000003;
  }
  printf("%d\n", total);
  return 0;
}
