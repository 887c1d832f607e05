/* Included once for each player, with NAMED(x) and MACRO(x) set to its names. For each line of its input
 * (ticks, mode, two inputs, two triggers) it prints that many words. A line of 0 ticks ends it. */
static void NAMED(drive)(int by_steps) {
  NAMED(player) player;
  NAMED(word) words[64];
  unsigned ticks, mode;
  int inputs[2], triggers[2];
  NAMED(start)(&player, 0);
  while (scanf("%u %u %d %d %d %d", &ticks, &mode, inputs, inputs + 1, triggers, triggers + 1) == 6 && ticks > 0) {
    NAMED(set_mode)(&player, mode);
#if MACRO(INPUTS)
    for (unsigned input = 0; input < 2; ++input) NAMED(set_input)(&player, input, inputs[input]);
#endif
#if MACRO(TRIGGERS)
    for (unsigned trigger = 0; trigger < 2; ++trigger) NAMED(set_trigger)(&player, trigger, triggers[trigger]);
#endif
    if (!by_steps) NAMED(fill)(&player, words, ticks);
    for (unsigned done = 0; by_steps && done < ticks;) {
      NAMED(word) word;
      for (uint32_t left = NAMED(step)(&player, &word, ticks - done); left > 0; --left) words[done++] = word;
    }
    for (unsigned tick = 0; tick < ticks; ++tick) printf("%llu ", (unsigned long long)words[tick]);
  }
  printf("\n");
}
#undef NAMED
#undef MACRO
