public static class Scale
{
    public static int Weigh(int grams) => grams;

    public static int Tare() => 1;

    public static int Zero() => 0;
}
