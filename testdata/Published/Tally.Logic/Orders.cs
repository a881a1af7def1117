namespace Tally.Logic;

public static class Orders
{
    public static void Open() { }

    /// <summary>Orders have 0, 1 and 2 lines in turn. So 30 of them price 30 lines, and 20 of them price any.</summary>
    public static async ValueTask<int> Place(int order)
    {
        var total = 0;
        for (var line = 0; line < order % 3; line++)
        {
            await Task.Delay(1);
            total += Price(line);
        }

        return total;
    }

    private static int Price(int line) => line + 1;
}
