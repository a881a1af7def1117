// Each 'max' is the most that its line can run per demand, worked out from the source. There are 10 demands, and each
// loop is reached once. A last trip may end before its demand, which makes 11 trips.
// Given the argument "field", there are 50 lines that make no demand as well.
public static class Service
{
    static readonly Queue<string> Lines = [];
    static int total;

    public static void Main(string[] args)
    {
        Fill(args[0] == "field" ? 50 : 0, 4);
        ParsedFirst();
        Fill(args[0] == "field" ? 50 : 0, 4);
        Wrapped();
        Fill(0, 1);
        Guarded();
        Fill(0, 1);
        Ended();
        Fill(args[0] == "field" ? 50 : 0, 0);
        Deferred();
    }

    static void Fill(int bad, int good)
    {
        foreach (var line in Enumerable.Repeat("x", bad).Concat(Enumerable.Repeat("7", good))) Lines.Enqueue(line);
    }

    static void Serve(int order) => total += order;

    static void ParsedFirst()
    {
        while (Lines.TryDequeue(out var line))
        {
            try { Serve(int.Parse(line)); } // max unbounded
            catch (FormatException) { }
        }
    }

    static void Wrapper(string line) => Serve(int.Parse(line));

    static void Wrapped()
    {
        while (Lines.TryDequeue(out var line))
        {
            try { Wrapper(line); } // max unbounded
            catch (FormatException) { }
        }
    }

    static void Guarded()
    {
        while (Lines.TryDequeue(out _))
        {
            try
            {
                Serve(1); // max 1.1
            }
            catch (FormatException) { }
        }
    }

    static void Ended()
    {
        while (Lines.TryDequeue(out var line))
        {
            Wrapper(line); // max 1.1
        }
    }

    static IEnumerator<int> Later()
    {
        Serve(1);
        yield break;
    }

    static void Deferred()
    {
        while (Lines.TryDequeue(out _))
        {
            Later(); // max unbounded
        }
    }
}
