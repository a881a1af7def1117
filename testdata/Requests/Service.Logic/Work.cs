namespace Service.Logic;

public static class Work
{
    /// <summary>Each step is a work item of its own, so the steps of requests mingle on the same threads.</summary>
    public static async Task<int> Steps(int count)
    {
        var total = 0;
        for (var step = 0; step < count; step++)
        {
            total += await Task.Run(Step);
        }

        return total;
    }

    public static string Check() => "well";

    private static int Step() => 1;
}
