-- Registers the count OFFSET + value, or OFFSET - value, with the value clamped to its checked range.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity phic_input is
  generic (
    BITS       : positive := 3;
    COUNT_BITS : positive := 2;  -- fewer than BITS
    SUBTRACT   : natural  := 0;
    LEAST      : std_logic_vector := "000";
    MOST       : std_logic_vector := "011";
    OFFSET     : std_logic_vector := "00"
  );
  port (
    clk   : in  std_logic;
    value : in  std_logic_vector(BITS - 1 downto 0);
    count : out std_logic_vector(COUNT_BITS - 1 downto 0)
  );
end entity;

architecture rtl of phic_input is
  -- Every count fits COUNT_BITS, so the low bits alone give it.
  function count_of(clamped : std_logic_vector) return std_logic_vector is
    constant low_bits : unsigned(COUNT_BITS - 1 downto 0) := resize(unsigned(clamped), COUNT_BITS);
  begin
    if SUBTRACT /= 0 then
      return std_logic_vector(unsigned(OFFSET) - low_bits);
    end if;
    return std_logic_vector(unsigned(OFFSET) + low_bits);
  end function;
begin
  process (clk)
  begin
    if rising_edge(clk) then
      if unsigned(value) < unsigned(LEAST) then
        count <= count_of(LEAST);
      elsif unsigned(value) > unsigned(MOST) then
        count <= count_of(MOST);
      else
        count <= count_of(value);
      end if;
    end if;
  end process;
end architecture;
