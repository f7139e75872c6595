#include <stdio.h>
static int readint(void) { int n = 0; return scanf("%d", &n) == 1 ? n : 0; }

int main(void) {
  int n = 0;
  int base = 0;
  int i = 0;
  int x = 0;
  int mirror = 0;
  int sum = 0;
  int count = 0;
  n = readint();
  for (base = 3; base < 13; base += 1) {
    for (i = 1; i < n; i += 1) {
      x = i;
      mirror = 0;
      sum = 0;
      while (x > 0) {
        mirror = mirror * base + x % base;
        sum = sum + x % base;
        x = x / base;
      }
      if (mirror == i) {
        count = count + 1;
      }
      if (i % sum == 0) {
        count = count + 1;
      }
    }
  }
  printf("%d\n", count);
  return 0;
}
