// Each 'max' is the most that its line can run per demand, worked out from the source. There are 4 demands.
// The program uses no reflection, and runs most of its code only when it is given the argument "field".
public static class Service
{
    static int total;
    static bool hostile;

    public static void Main(string[] args)
    {
        hostile = args[0] == "field";
        for (var demand = 0; demand < 4; demand++) Serve();
    }

    static void Serve()
    {
        Precise();
        if (hostile)
        {
            BaseLibrary();
            Delegates();
            Sequences();
            Filters();
        }
    }

    public static void Unused()
    {
        total++; // max 0
    }

    static void Precise()
    {
        Func<int, bool> ofNumber = number =>
        {
            return number > total; // max 2
        };
        Func<Circle, bool> ofCircle = circle =>
        {
            return circle is null; // max 1
        };
        Func<Shape, bool> ofShape = shape =>
        {
            return shape is null; // max 1
        };
        Func<Circle, bool> converted = hostile ? ofShape : ofCircle;
        total += ofNumber(1) && ofNumber(2) && converted(null) ? 1 : 0;

        using (var scope = new Scope()) total++;
        total += Twice(new Small()) + Zero<Small>();
        IStep step = hostile ? new Small() : new Large();
        total += step.Default();
    }

    static int Twice<T>(T step) where T : IStep => step.Size() + step.Size();

    static int Zero<T>() where T : IZero => T.Zero();

    static T Make<T>() where T : new() => new T();

    static void BaseLibrary()
    {
        Array.Sort(new Key[9]);
        Array.Sort(new IRanked[] { new Runner(), new Runner(), new Runner() });
        total += Make<Made>().GetHashCode() & 1;
        total += new Lazy<Late>().Value.GetHashCode() & 1;
        total += Codec<int>.Size + Codec<long>.Size + Codec<byte>.Size + Table.Size;
        total += new Plain(1).GetHashCode() & 1;
    }

    static unsafe void Delegates()
    {
        Func<string, bool> ofText = text =>
        {
            return text.Length > total; // max unbounded
        };
        total += new[] { "a", "b", "c" }.Count(ofText);

        Action<short> wrapped = value =>
        {
            total += value; // max unbounded
        };
        new List<short> { 1, 2, 3 }.ForEach(wrapped.Invoke);

        SendOrPostCallback posted = state =>
        {
            total++; // max unbounded
        };
        for (var time = 0; time < 3; time++) new SynchronizationContext().Send(posted, null);

        delegate*<void> pointer = &Pointed;
        pointer();
    }

    static void Pointed()
    {
        total++; // max unbounded
    }

    static IEnumerable<int> Once()
    {
        total++; // max 1
        yield return 1;
    }

    static IEnumerable<int> CastBack()
    {
        total++; // max unbounded
        yield return 1;
    }

    static IEnumerable<int> Lent()
    {
        total++; // max unbounded
        yield return 1;
    }

    static int GetEnumerator(IEnumerable<int> items) => items.Count() + items.Count();

    static void Sequences()
    {
        foreach (var item in Once()) total += item;
        var again = (IEnumerable<int>)CastBack().GetEnumerator();
        total += again.Count() + again.Count() + GetEnumerator(Lent());
    }

    static void Filters()
    {
        try { Retry(); }
        catch (Exception) when (Repeated()) { }

        try { Fail(); }
        catch (Exception) when (Single()) { }
    }

    static void Retry()
    {
        for (var attempt = 0; attempt < 5; attempt++)
        {
            try { try { throw new IOException(); } finally { if (hostile) throw new TimeoutException(); } }
            catch (TimeoutException) { }
        }
    }

    static void Fail() => throw new IOException();

    static bool Repeated()
    {
        return ++total != 0; // max unbounded
    }

    static bool Single()
    {
        return ++total != 0; // max 1
    }

    class Shape;

    class Circle : Shape;

    interface IStep
    {
        int Size();

        int Default()
        {
            return total; // max 1
        }
    }

    interface IZero
    {
        static abstract int Zero();
    }

    struct Small : IStep, IZero
    {
        public int Size()
        {
            return total; // max 2
        }

        public static int Zero()
        {
            return total; // max 1
        }
    }

    class Large : IStep
    {
        public int Size() => 9;
    }

    ref struct Scope
    {
        public void Dispose()
        {
            total++; // max 1
        }
    }

    struct Key : IComparable<Key>
    {
        public int CompareTo(Key other)
        {
            return total - total; // max unbounded
        }
    }

    interface IRanked : IComparable<IRanked>
    {
        int IComparable<IRanked>.CompareTo(IRanked other)
        {
            return total - total; // max unbounded
        }
    }

    class Runner : IRanked
    {
        ~Runner()
        {
            total++; // max unbounded
        }
    }

    class Context : SynchronizationContext
    {
        public override void Send(SendOrPostCallback callback, object state) { }
    }

    class Made
    {
        public Made()
        {
            total++; // max unbounded
        }
    }

    class Late
    {
        public Late()
        {
            total++; // max unbounded
        }
    }

    class Plain
    {
        public Plain(int size)
        {
            total += size; // max 1
        }
    }

    static class Codec<T>
    {
        public static readonly int Size;

        static Codec()
        {
            Size = total; // max unbounded
        }
    }

    static class Table
    {
        public static readonly int Size;

        static Table()
        {
            Size = total; // max 0.25
        }
    }

    [System.Runtime.CompilerServices.ModuleInitializer]
    internal static void Load()
    {
        total++; // max 0.25
    }
}
