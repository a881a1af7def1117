public static class Extra
{
    public static int Twice(int number) => 2 * number;
}
