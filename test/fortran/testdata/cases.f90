! Runs the cases of random_test.go through gfortran, as cases.c does through libcl.
! A list of any types is made of loops that run once or not at all.
program cases
  implicit none
  integer, parameter :: most = 40, sizes(0:9) = [1, 2, 4, 8, 4, 8, 16, 4, 7, 8]
  integer(1) :: i1(most)
  integer(2) :: i2(most)
  integer(4) :: i4(most)
  integer(8) :: i8(most)
  real(4) :: r4(most)
  real(8) :: r8(most)
  real(16) :: r16(most)
  logical(4) :: l4(most)
  character(7) :: ch(most)
  complex(4) :: c8(most)
  integer :: types(most), used(0:9, most), count, records, status, length, i, j
  character(2000) :: format, line

  open (10, status='scratch')
  do
    read (*, '(a)', iostat=status) format
    if (status /= 0 .or. format == '') exit
    read (*, *)
    read (*, *) count
    used = 0
    do i = 1, count
      read (*, *) types(i)
      used(types(i), i) = 1
      call move_image(i, .true.)
    end do
    read (*, *) records
    rewind 10
    do i = 1, records
      read (*, '(a)', advance='no', size=length, iostat=status) line
      write (10, '(a)') line(:length)
    end do
    rewind 10

#define ITEM(type, array) (array(i), j = 1, used(type, i))
#define LIST (ITEM(0, i1), ITEM(1, i2), ITEM(2, i4), ITEM(3, i8), ITEM(4, r4), ITEM(5, r8), \
              ITEM(6, r16), ITEM(7, l4), ITEM(8, ch), ITEM(9, c8), i = 1, count)
    if (records == 0) then
      write (*, format, iostat=status) LIST
    else if (format == '*') then
      read (10, *, iostat=status) LIST
    else
      read (10, format, iostat=status) LIST
    end if

    do i = 1, merge(count, 0, records > 0 .and. status == 0)
      call move_image(i, .false.)
    end do
    write (*, '(a, i0)') 'status ', max(-1, min(1, status)) + 1
  end do

contains

  ! Reads or writes an item's bytes in hexadecimal, the most significant first.
  subroutine move_image(n, reading)
    integer, intent(in) :: n
    logical, intent(in) :: reading
    character(20) :: hex
    real(4) :: parts(2)
    integer :: k

    write (hex, '(a, i0, a, i0, a)') '(2z', 2 * sizes(types(n)), '.', 2 * sizes(types(n)), ')'
#define MOVE(format, what) if (reading) then; read (*, format) what; else; write (*, format) what; end if
    select case (types(n))
    case (0); MOVE(hex, i1(n))
    case (1); MOVE(hex, i2(n))
    case (2); MOVE(hex, i4(n))
    case (3); MOVE(hex, i8(n))
    case (4); MOVE(hex, r4(n))
    case (5); MOVE(hex, r8(n))
    case (6); MOVE(hex, r16(n))
    case (7); MOVE(hex, l4(n))
    case (8); MOVE('(7z2.2)', (ch(n)(k:k), k = 1, 7))
    case (9)
      parts = transfer(c8(n), parts)
      MOVE('(2z8.8)', parts)
      c8(n) = transfer(parts, c8(n))
    end select
  end subroutine
end program
