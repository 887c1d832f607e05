-- Plays a table of rows, with no clock lost between them.
--
-- The row_ ports hold the row that plays next. At the edge where it begins, its exits choose the row after it, and
-- the table reads that one. Everything that an exit asks is already in a register.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity phic_sequencer is
  generic (
    -- Each count is at least 1. What a design does not use is tied to 0, and synthesis removes it.
    LINE_COUNT   : positive := 1;
    HOLD_BITS    : positive := 1;
    ADDRESS_BITS : positive := 1;
    EXITS        : positive := 1;
    END_EXITS    : natural  := 1;  -- 0 if no row that ends a cycle has an exit
    LOOPS        : positive := 1;  -- counters of fixed loops
    COUNT_BITS   : positive := 2;
    INPUTS       : positive := 1;  -- counters of loops that count an input
    INPUT_BITS   : positive := 2;
    LATCHES      : positive := 1;  -- of trigger loops
    LINKS        : positive := 1;  -- return addresses
    MODE_BITS    : positive := 1;
    ENTRIES      : positive := 1;  -- rows that begin a cycle; the boot row follows them
    IDLE         : std_logic_vector := "0";
    ENTRY_MODES  : std_logic_vector := "0";
    ENTRY_NEEDS  : std_logic_vector := "0"
  );
  port (
    clk          : in  std_logic;
    rst          : in  std_logic;
    mode         : in  std_logic_vector(MODE_BITS - 1 downto 0);
    input_counts : in  std_logic_vector(INPUTS * INPUT_BITS - 1 downto 0);  -- registered
    triggers     : in  std_logic_vector(LATCHES - 1 downto 0);

    read         : out std_logic;
    address      : out std_logic_vector(ADDRESS_BITS - 1 downto 0);
    row_word     : in  std_logic_vector(LINE_COUNT - 1 downto 0);
    row_keep     : in  std_logic_vector(LINE_COUNT - 1 downto 0);
    row_hold     : in  std_logic_vector(HOLD_BITS - 1 downto 0);
    row_next     : in  std_logic_vector(ADDRESS_BITS - 1 downto 0);
    row_ends     : in  std_logic;
    row_returns  : in  std_logic_vector(LINKS - 1 downto 0);
    row_calls    : in  std_logic_vector(LINKS - 1 downto 0);
    row_link     : in  std_logic_vector(ADDRESS_BITS - 1 downto 0);
    row_listens  : in  std_logic_vector(LATCHES - 1 downto 0);
    row_counts   : in  std_logic_vector(LOOPS * COUNT_BITS - 1 downto 0);
    row_targets  : in  std_logic_vector(EXITS * ADDRESS_BITS - 1 downto 0);
    row_used     : in  std_logic_vector(EXITS - 1 downto 0);
    row_needs    : in  std_logic_vector(EXITS * (LOOPS + 2 * INPUTS + LATCHES) - 1 downto 0);

    lines        : out std_logic_vector(LINE_COUNT - 1 downto 0)
  );
end entity;

architecture rtl of phic_sequencer is
  constant TESTS : positive := LOOPS + INPUTS + LATCHES;
  constant CONDITION_COUNT : positive := TESTS + INPUTS;

  subtype row_address is std_logic_vector(ADDRESS_BITS - 1 downto 0);

  -- Part number `index` from the right, of parts that are `bits` wide.
  function part(whole : std_logic_vector; index : natural; bits : positive) return std_logic_vector is
    constant ordered : std_logic_vector(whole'length - 1 downto 0) := whole;
  begin
    return ordered((index + 1) * bits - 1 downto index * bits);
  end function;

  function any(bits : std_logic_vector) return std_logic is
    variable found : std_logic := '0';
  begin
    for n in bits'range loop
      found := found or bits(n);
    end loop;
    return found;
  end function;

  signal started : std_logic := '0';
  signal reset : std_logic;
  signal advance : std_logic;  -- the next edge begins a row
  signal ticks_left : unsigned(HOLD_BITS - 1 downto 0) := (others => '0');
  signal levels : std_logic_vector(LINE_COUNT - 1 downto 0) := IDLE;

  signal loop_again : std_logic_vector(LOOPS - 1 downto 0);
  signal input_again, some_passes, coming_some : std_logic_vector(INPUTS - 1 downto 0);
  signal waiting : std_logic_vector(LATCHES - 1 downto 0);
  signal conditions : std_logic_vector(CONDITION_COUNT - 1 downto 0);
  signal return_addresses : std_logic_vector(LINKS * ADDRESS_BITS - 1 downto 0);
  signal coming_mode : std_logic_vector(MODE_BITS - 1 downto 0);
  signal entry : row_address;
  signal tested : std_logic_vector(TESTS - 1 downto 0);  -- the loops whose pass ends with this row
  signal no_exit : std_logic;
begin
  -- The first clock after configuration is a reset too.
  reset <= rst or not started;
  read <= advance or reset;
  lines <= levels;
  conditions <= some_passes & waiting & input_again & loop_again;

  play_row : process (clk)
  begin
    if rising_edge(clk) then
      started <= '1';
      coming_mode <= mode;
      if advance = '1' then
        ticks_left <= unsigned(row_hold);
      else
        ticks_left <= ticks_left - 1;
      end if;
      if reset = '1' then
        advance <= '1';
        levels <= IDLE;
      elsif advance = '1' then
        advance <= not any(row_hold);
        levels <= row_word or (row_keep and levels);
      elsif ticks_left = 1 then
        advance <= '1';
      end if;
    end if;
  end process;

  -- A mode that does not exist falls through to the last one.
  choose_entry : process (coming_mode, coming_some)
  begin
    entry <= (others => '0');
    for n in ENTRIES - 1 downto 0 loop
      if (part(ENTRY_MODES, n, MODE_BITS) = coming_mode
          or part(ENTRY_MODES, n, MODE_BITS) = part(ENTRY_MODES, ENTRIES - 1, MODE_BITS))
          and any(part(ENTRY_NEEDS, n, INPUTS) and not coming_some) = '0' then
        entry <= std_logic_vector(to_unsigned(n, ADDRESS_BITS));
      end if;
    end loop;
  end process;

  choose_row : process (reset, conditions, entry, return_addresses, row_next, row_ends, row_returns, row_targets,
                        row_used, row_needs)
    variable chosen : row_address;
    variable needs : std_logic_vector(CONDITION_COUNT - 1 downto 0);
    variable asked : std_logic_vector(TESTS - 1 downto 0);
    variable undecided : std_logic;
  begin
    chosen := row_next or (entry and row_address'(others => row_ends));
    for n in 0 to LINKS - 1 loop
      chosen := chosen or (part(return_addresses, n, ADDRESS_BITS) and row_address'(others => row_returns(n)));
    end loop;
    undecided := '1';
    asked := (others => '0');
    for n in 0 to EXITS - 1 loop
      needs := part(row_needs, n, CONDITION_COUNT);
      if undecided = '1' then
        asked := asked or needs(TESTS - 1 downto 0);
        if row_used(n) = '1' and any(needs and not conditions) = '0' then
          chosen := part(row_targets, n, ADDRESS_BITS);
          undecided := '0';
        end if;
      end if;
    end loop;
    if reset = '1' then
      chosen := std_logic_vector(to_unsigned(ENTRIES, ADDRESS_BITS));
    end if;
    address <= chosen;
    tested <= asked;
    no_exit <= undecided;
  end process;

  fixed_loops : for i in 0 to LOOPS - 1 generate
    signal pass_ends, last : std_logic;
  begin
    pass_ends <= advance and tested(i);
    loop_again(i) <= not last;
    counter : entity work.phic_counter
      generic map (BITS => COUNT_BITS)
      port map (clk => clk, rst => reset, pass_ends => pass_ends, again => loop_again(i),
                passes => row_counts((i + 1) * COUNT_BITS - 1 downto i * COUNT_BITS), last => last);
  end generate;

  input_loops : for i in 0 to INPUTS - 1 generate
    signal coming, passes : std_logic_vector(INPUT_BITS - 1 downto 0);
    signal two_or_more, pass_ends, last : std_logic;
  begin
    coming <= part(input_counts, i, INPUT_BITS);
    coming_some(i) <= any(coming);
    pass_ends <= advance and tested(LOOPS + i);
    input_again(i) <= two_or_more and not last;
    process (clk)
    begin
      if rising_edge(clk) then
        if advance = '1' and row_ends = '1' and (no_exit = '1' or END_EXITS = 0) then
          passes <= coming;
          some_passes(i) <= coming_some(i);
          two_or_more <= any(coming(INPUT_BITS - 1 downto 1));
        end if;
      end if;
    end process;
    counter : entity work.phic_counter
      generic map (BITS => INPUT_BITS)
      port map (clk => clk, rst => reset, pass_ends => pass_ends, again => input_again(i), passes => passes,
                last => last);
  end generate;

  trigger_loops : for i in 0 to LATCHES - 1 generate
    signal sampled, settled, listening, listens, seen : std_logic;
    attribute ASYNC_REG : string;
    attribute ASYNC_REG of sampled, settled : signal is "TRUE";
  begin
    listens <= row_listens(i) when advance = '1' else listening;
    waiting(i) <= not (seen or settled);
    process (clk)
    begin
      if rising_edge(clk) then
        sampled <= triggers(i);
        settled <= sampled;
        listening <= listens;
        seen <= not reset and listens and not waiting(i) and not (advance and tested(LOOPS + INPUTS + i));
      end if;
    end process;
  end generate;

  link_registers : for i in 0 to LINKS - 1 generate
    process (clk)
    begin
      if rising_edge(clk) then
        if row_calls(i) = '1' and advance = '1' then
          return_addresses((i + 1) * ADDRESS_BITS - 1 downto i * ADDRESS_BITS) <= row_link;
        end if;
      end if;
    end process;
  end generate;
end architecture;
