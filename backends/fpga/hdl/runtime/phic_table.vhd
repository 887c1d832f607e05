-- The rows, in a memory that infers block RAM.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity phic_table is
  generic (
    WIDTH        : positive := 8;
    ADDRESS_BITS : positive := 1
  );
  port (
    clk           : in  std_logic;
    read          : in  std_logic;
    address       : in  std_logic_vector(ADDRESS_BITS - 1 downto 0);
    row           : out std_logic_vector(WIDTH - 1 downto 0) := (others => '0');
    write         : in  std_logic;
    write_address : in  std_logic_vector(ADDRESS_BITS - 1 downto 0);
    write_row     : in  std_logic_vector(WIDTH - 1 downto 0)
  );
end entity;

architecture rtl of phic_table is
  constant DEPTH : positive := 2 ** ADDRESS_BITS;
  type memory is array (0 to DEPTH - 1) of std_logic_vector(WIDTH - 1 downto 0);
  signal rows : memory := (
    -- ROWS
    others => (others => '0'));
begin
  process (clk)
  begin
    if rising_edge(clk) then
      if write = '1' then
        rows(to_integer(unsigned(write_address))) <= write_row;
      end if;
      if read = '1' then
        row <= rows(to_integer(unsigned(address)));
      end if;
    end if;
  end process;
end architecture;
