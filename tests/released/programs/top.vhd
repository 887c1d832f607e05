-- A user's top entity for `--target vhdl`. It prints a digit for each tick: 4 OPEN + 2 SYNC + CLOCK.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;
use std.textio.all;

entity top is
end entity;

architecture test of top is
  signal clk, rst, start : std_logic := '0';
  signal mode : std_logic_vector(0 downto 0) := "0";
  signal pulses : std_logic_vector(8 downto 0) := "000000101";
  signal lines : std_logic_vector(2 downto 0);
begin
  generator : entity work.tg
    port map (clk => clk, rst => rst, mode => mode, pulses => pulses, START => start,
              CLOCK => lines(0), SYNC => lines(1), OPEN_1 => lines(2));

  process
    procedure clock is
    begin
      wait for 1 ns;
      clk <= '1';
      wait for 1 ns;
      clk <= '0';
    end procedure;

    procedure play is
      variable digits : line;
    begin
      rst <= '1';
      clock;
      rst <= '0';
      clock;
      for tick in 0 to 119 loop
        start <= '0';
        if tick = 35 then
          start <= '1';
        end if;
        clock;
        write(digits, to_integer(unsigned(lines)));
      end loop;
      writeline(output, digits);
    end procedure;
  begin
    play;
    mode <= "1";
    play;
    wait;
  end process;
end architecture;
