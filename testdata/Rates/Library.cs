// Each 'max' is the most that its line can run per demand, worked out from the source. Host.cs makes 4 demands.
public interface IMeter
{
    int Read();
}

public class Service
{
    static int total;

    public Service()
    {
        total++; // max unbounded
    }

    public static object Callback;

    public IMeter Serve()
    {
        Action<long> stored = value =>
        {
            total++; // max unbounded
        };
        Callback = stored;
        Twice(value =>
        {
            total += value; // max 2
        });
        Helper.Step();
        Shared();
        return new Meter();
    }

    public static void Shared()
    {
        total++; // max unbounded
    }

    protected void ForHeirs()
    {
        total++; // max unbounded
    }

    static void Twice(Action<int> action)
    {
        action(1);
        action(2);
    }

    class Meter : IMeter
    {
        int IMeter.Read()
        {
            return total; // max unbounded
        }
    }
}

static class Helper
{
    static int steps;

    public static void Step()
    {
        steps++; // max 1
    }
}
