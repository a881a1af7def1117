// The build that the field runs, for the inputs 0 to 99. After.cs is its next version.
for (var n = 0; n < int.Parse(args[0]); n++) await Service.Serve(n);

static class Service
{
    public static async Task Serve(int n)
    {
        Edits.Constant(n);
        Edits.Inserted(n);
        Edits.NewBranch(n);
        Edits.Operator(n);
        Edits.NamedConstant(n);
        Edits.Narrowed(n);
        Edits.Predicate(n);
        Edits.Unguarded(n);
        Edits.Swapped(n);
        Edits.Ternary(n);
        Edits.Switch(n);
        Edits.SwitchExpression(n);
        Edits.Handler(n);
        Edits.Guarded(n);
        Loops.Kept(n);
        Loops.Added(n);
        Moves.Caller(n);
        Moves.Long(n);
        new Meter().Read(n);
        Calls.Caller(n);
        Calls.Lambdas(n);
        Calls.Draw(n);
        await Calls.Wait(n);
        await Routes.Serve(n);
        Faults.NewThrow(n);
        Faults.Widened(n);
        Faults.StopsThrowing(n);
        Faults.CleanUp(n);
        Hidden.TernaryConstant(n);
        Hidden.CaseConstant(n);
        Hidden.PlainConstant(n);
        Hidden.FoldedConstant(n);
        Hidden.VirtualPredicate(n);
        Hidden.LocalPredicate(n);
        Hidden.Sequence(n);
        Hidden.LoopGuard(n);
        Dispatch.NewCalls(n);
        Dispatch.Inherited(n);
        Harmless.FieldRenamed(n);
        Harmless.Captured(n);
        Harmless.MadeAsync(n);
    }
}

static class Edits
{
    const int Limit = 90;
    public static int total;

    public static void Constant(int n)
    {
        if (n % 4 == 0)
        {
            total += 50;
        }

        total += 2;
    }

    public static void Inserted(int n)
    {
        if (n < 10)
        {
            total += 3;
        }
        else if (n < 30)
        {
            total += 4;
        }
    }

    public static void NewBranch(int n)
    {
        if (n < 40)
        {
            total += 5;
        }

        if (n == 3)
        {
            total += 6;
        }
    }

    public static void Operator(int n)
    {
        if (n > 98)
        {
            total += 7;
        }
    }

    public static void NamedConstant(int n)
    {
        if (n > Limit)
        {
            total += 8;
        }
    }

    public static void Narrowed(int n)
    {
        if (n < 13)
        {
            total += 52;
        }
        else
        {
            total += 53;
        }
    }

    public static void Predicate(int n)
    {
        if (IsWanted(n))
        {
            total += 54;
        }
    }

    static bool IsWanted(int n) => IsLarge(n);

    static bool IsLarge(int n) => n > 95;

    public static void Unguarded(int n)
    {
        if (n < 0)
        {
            total += 9;
        }
    }

    public static void Swapped(int n)
    {
        if (n < 20)
        {
            total += 10;
        }
        else
        {
            total += 11;
        }
    }

    public static void Ternary(int n)
    {
        total += n < 30
            ? Math.Abs(n + 12)
            : Math.Sign(n + 13);
    }

    public static void Switch(int n)
    {
        var kind = n % 5;
        switch (kind)
        {
            case 0:
                total += 14;
                break;
            case 1:
            case 2:
                total += 15;
                break;
            case 9:
                total += 16;
                break;
        }
    }

    public static void SwitchExpression(int n)
    {
        total += (n % 10) switch
        {
            0 => 17,
            < 10 => 18,
            _ => 19,
        };
    }

    public static void Handler(int n)
    {
        try
        {
            total += int.Parse(n < 5 ? "x" : "1");
        }
        catch (FormatException)
        {
            total += 20;
        }
    }

    public static void Guarded(int n)
    {
        total += 21;
    }
}

static class Loops
{
    public static void Kept(int n)
    {
        for (var i = 0; i < n % 10; i++)
        {
            Edits.total += 22;
        }
    }

    public static void Added(int n)
    {
        Edits.total += 23;
    }
}

static class Moves
{
    public static void Caller(int n)
    {
        if (IsSmall(n))
        {
            Edits.total += OldName(n) + OldHome(n);
        }
    }

    static bool IsSmall(int n) => n < 50;

    static int OldName(int n)
    {
        if (n < 7)
        {
            return 24;
        }

        return 25;
    }

    static int OldHome(int n)
    {
        if (n < 8)
        {
            return 26;
        }

        return 27;
    }

    public static void Long(int n)
    {
        Edits.total += 28;
        if (n < 9)
        {
            Edits.total += 29;
        }

        Edits.total += 30;
        Edits.total += Math.Abs(n);
    }
}

class Meter
{
    int reading;

    public void Read(int n)
    {
        if (n + reading < 11)
        {
            reading += 31;
        }
    }
}

static class Calls
{
    public static void Caller(int n)
    {
        if (n < 20)
        {
            Known(n);
        }
    }

    static void Known(int n)
    {
        if (n % 2 == 0)
        {
            Edits.total += 32;
        }

        if (n < 0)
        {
            Edits.total += 33;
        }
    }

    public static void Unused(int n)
    {
        if (n < 0)
        {
            Edits.total += 34;
        }
    }

    public static void StillUnused(int n)
    {
        Edits.total += 35;
    }

    public static void Lambdas(int n)
    {
        Edits.total += new[] { n, n }.Sum(value =>
        {
            if (value < 15)
            {
                return 36;
            }

            return 37;
        });
    }

    public static void Draw(int n)
    {
        Shape shape = new Square();
        Edits.total += shape.Sides();
    }

    public static async Task Wait(int n)
    {
        await Task.Yield();
        if (n < 12)
        {
            await Task.Yield();
            Edits.total += 38;
        }
    }
}

abstract class Shape
{
    public abstract int Sides();
}

class Square : Shape
{
    public override int Sides() => 4;
}

class Triangle : Shape
{
    public override int Sides() => 3;
}

class Hexagon : Shape
{
    public override int Sides() => 6;
}

static class Faults
{
    public static void NewThrow(int n)
    {
        try
        {
            Check(n);
        }
        catch (ArgumentException)
        {
            Edits.total += 60;
        }
    }

    static void Check(int n)
    {
        Edits.total += 61;
    }

    public static void Widened(int n)
    {
        try
        {
            Edits.total += int.Parse("62");
        }
        catch (FormatException)
        {
            Edits.total += 63;
        }
    }

    public static void StopsThrowing(int n)
    {
        try
        {
            Validate(n);
            Edits.total += 64;
        }
        catch (InvalidOperationException) { }
    }

    static void Validate(int n)
    {
        if (n >= 10) throw new InvalidOperationException();
        Edits.total += 65;
    }

    public static void CleanUp(int n)
    {
        try
        {
            try
            {
                Edits.total += int.Parse(n % 10 == 0 ? "1" : "x");
                Edits.total += Math.Abs(n + 66);
            }
            finally
            {
                Edits.total += 68;
            }
        }
        catch (FormatException) { }
    }
}

// Named constants, predicates and sequences change decisions whose own text stays the same.
static class Hidden
{
    const int Limit = 1000, Gold = 1000, Surcharge = 69, Factor = 0;
    static readonly IRule rule = new Rule();

    interface IRule { bool Holds(int n); }

    class Rule : IRule { public bool Holds(int n) => n > 1000; }

    public static void TernaryConstant(int n) => Edits.total += n > Limit ? Rare(n) : 71;

    static int Rare(int n) => n + 72;

    public static void CaseConstant(int n)
    {
        switch (n / 10)
        {
            case 1:
                Edits.total += 73;
                break;
            case Gold:
                Edits.total += 74;
                break;
        }
    }

    public static void PlainConstant(int n)
    {
        switch (n / 10)
        {
            case 1:
                Edits.total += Surcharge;
                break;
            case 20:
                Edits.total += 75;
                break;
        }
    }

    public static void FoldedConstant(int n)
    {
        if (n * Factor > 59)
        {
            Edits.total += 76;
        }
    }

    public static void VirtualPredicate(int n)
    {
        if (rule.Holds(n))
        {
            Edits.total += 77;
        }
    }

    public static void LocalPredicate(int n)
    {
        bool IsLarge() => n > 1000;
        if (IsLarge())
        {
            Edits.total += 78;
        }
    }

    public static void Sequence(int n)
    {
        foreach (var each in new[] { n }.Where(value => value > 1000))
        {
            Edits.total += 79;
        }
    }

    public static void LoopGuard(int n)
    {
        var trips = 0;
        while (true)
        {
            Edits.total += Math.Abs(80 + trips++);
            if (trips < 1) continue;
            if (n >= 0) break;
        }
    }
}

static class Dispatch
{
    static event Action<short> Raised;

    static Dispatch() => Raised += Handle;

    static void Handle(short value) => Edits.total += 81;

    class Resource : IDisposable
    {
        public void Dispose() => Edits.total += 82;
    }

    class Base
    {
        public virtual int Size() => 83;
    }

    class Derived : Base
    {
        public override int Size() => 84;
    }

    public static void NewCalls(int n)
    {
        var resource = new Resource();
        GC.KeepAlive(resource);
    }

    public static void Inherited(int n) => Edits.total += ((Base)new Derived()).Size();
}

static class Harmless
{
    static int limit = 1000;

    public static void FieldRenamed(int n)
    {
        if (n > limit)
        {
            Edits.total += 85;
        }
    }

    public static void Captured(int n)
    {
        if (n < 0)
        {
            Edits.total += 86;
        }
    }

    public static void MadeAsync(int n)
    {
        Edits.total += 87;
        if (n < 0)
        {
            Edits.total += 88;
        }

        Edits.total += 89;
    }
}

static class Routes
{
    static readonly List<Func<int, Task<int>>> handlers = [];

    static Routes()
    {
        handlers.Add(async n =>
        {
            await Task.Yield();
            if (n < 0)
            {
                return 90;
            }

            return n + 91;
        });
        handlers.Add(async n =>
        {
            await Task.Delay(0);
            return Math.Abs(n + 92);
        });
    }

    public static Task<int> Serve(int n) => handlers[n < 30 ? 0 : 1](n);
}
