-- Counts the passes of one loop, and knows a clock ahead when the last one has come.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity phic_counter is
  generic (BITS : positive := 2);
  port (
    clk       : in  std_logic;
    rst       : in  std_logic;
    pass_ends : in  std_logic;
    again     : in  std_logic;        -- another pass follows this one
    passes    : in  std_logic_vector(BITS - 1 downto 0);
    last      : out std_logic := '0'  -- never in the first pass
  );
end entity;

architecture rtl of phic_counter is
  signal coming : unsigned(BITS - 1 downto 0);  -- the number of the next pass
begin
  process (clk)
  begin
    if rising_edge(clk) then
      if rst = '1' or pass_ends = '1' then
        last <= '0';
        if rst = '1' or again = '0' then
          coming <= to_unsigned(2, BITS);
        else
          coming <= coming + 1;
          if std_logic_vector(coming) = passes then
            last <= '1';
          end if;
        end if;
      end if;
    end if;
  end process;
end architecture;
