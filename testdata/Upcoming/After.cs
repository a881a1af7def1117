// The next version of Before.cs. A comment gives the executions that its line must have for the field's 100 demands:
// "keeps" where they were measured, and "gets" where they are assumed.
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
        new Gauge().Read(n);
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
        await Harmless.MadeAsync(n);
    }
}

static class Edits
{
    const int Limit = 10;
    public static int total;

    public static void Constant(int n)
    {
        if (n % 4 == 0)
        {
            total += 60; // gets 25
        }

        total += 2; // keeps 100
    }

    public static void Inserted(int n)
    {
        if (n < 10)
        {
            total += 3; // keeps 10
        }
        else if (n < 30)
        {
            total += Math.Abs(n); // gets 20
            total += 4; // keeps 20
        }
    }

    public static void NewBranch(int n)
    {
        if (n < 40)
        {
            if (n == 7) // gets 40
            {
                total += 39; // gets 40
            }

            total += 5; // keeps 40
        }

        if (n == 3)
        {
            total += 6; // keeps 1
        }
    }

    public static void Operator(int n)
    {
        if (n < 98)
        {
            total += 7; // gets 100
        }
    }

    public static void NamedConstant(int n)
    {
        if (n > Limit)
        {
            total += 8; // gets 100
        }
    }

    public static void Narrowed(int n)
    {
        if (n % 2 == 0 && n < 13)
        {
            total += 52; // keeps 13
        }
        else
        {
            total += 53; // gets 100
        }
    }

    public static void Predicate(int n)
    {
        if (IsWanted(n))
        {
            total += 54; // gets 100
        }
    }

    static bool IsWanted(int n) => IsLarge(n);

    static bool IsLarge(int n) => n > 5;

    public static void Unguarded(int n)
    {
        total += 9; // gets 100
    }

    public static void Swapped(int n)
    {
        if (n < 20)
        {
            total += 11;
        }
        else
        {
            total += 10;
        }
    }

    public static void Ternary(int n)
    {
        total += n < 30
            ? Math.Abs(n + 40)
            : Math.Sign(n + 13);
    }

    public static void Switch(int n)
    {
        var kind = n % 5;
        switch (kind)
        {
            case 0:
                total += 14; // keeps 20
                break;
            case 1:
            case 2:
                total += 41; // gets 40
                break;
            case 3:
                total += 42; // gets 100
                break;
            case 9:
                total += 16; // keeps 0
                break;
        }
    }

    public static void SwitchExpression(int n)
    {
        total += (n % 10) switch
        {
            0 => 43, // gets 10
            1 => 44, // gets 100
            < 10 => 18,
            _ => 19, // keeps 0
        };
    }

    public static void Handler(int n)
    {
        try
        {
            total += int.Parse(n < 5 ? "x" : "2");
        }
        catch (FormatException)
        {
            total += 20; // keeps 5
        }
    }

    public static void Guarded(int n)
    {
        if (n < 0)
        {
            // profilescaler: defensive
            throw new ArgumentException(); // keeps 0
        }

        total += 21; // keeps 100
    }
}

static class Loops
{
    public static void Kept(int n)
    {
        for (var i = 0; i < n % 10; i++)
        {
            Edits.total += Math.Abs(i); // gets 450
            Edits.total += 22; // keeps 450
        }
    }

    public static void Added(int n)
    {
        for (var i = 0; i < 3; i++)
        {
            Edits.total += 45; // gets 400
        }

        Edits.total += 23; // keeps 100
    }
}

static class Moves
{
    public static void Caller(int n)
    {
        if (IsLittle(n)) // keeps 100
        {
            Edits.total += NewName(n) + NewHome.OldHome(n); // gets 50
        }
    }

    static bool IsLittle(int n) => n < 50;

    static int NewName(int n)
    {
        if (n < 7)
        {
            return 24; // keeps 7
        }

        return 25; // keeps 43
    }

    public static void Long(int n)
    {
        Extracted(n); // gets 100
        Edits.total += Math.Abs(n); // keeps 100
    }

    static void Extracted(int n)
    {
        Edits.total += 28; // keeps 100
        if (n < 9)
        {
            Edits.total += 29; // keeps 9
        }

        Edits.total += 30;
    }
}

static class NewHome
{
    public static int OldHome(int n)
    {
        if (n < 8)
        {
            return 26; // keeps 8
        }

        return 27;
    }
}

class Gauge
{
    int reading;

    public void Read(int n)
    {
        if (n + reading < 11)
        {
            reading += 31; // keeps 11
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
            Unused(n);
            Countdown(3);
        }

        Known(n);
    }

    static void Countdown(int n)
    {
        if (n > 0) // gets 80
        {
            Countdown(n - 1);
        }
    }

    static void NeverCalled()
    {
        Edits.total += 46; // keeps 0
    }

    static void Known(int n)
    {
        if (n % 2 == 0)
        {
            Edits.total += 32; // gets 60
        }

        if (n < 0)
        {
            Edits.total += 33; // keeps 0
        }
    }

    public static void Unused(int n)
    {
        if (n < 0)
        {
            Edits.total += 34; // gets 20
        }
    }

    public static void StillUnused(int n)
    {
        Edits.total += 47; // keeps 0
    }

    public static void Lambdas(int n)
    {
        Edits.total += new[] { n, n, n }.Max(value =>
        {
            return value * 48; // gets 300
        });
        Edits.total += new[] { n, n }.Sum(value =>
        {
            if (value < 15)
            {
                return 36; // keeps 30
            }

            return 49; // gets 170
        });
    }

    public static void Draw(int n)
    {
        Shape shape = n < 50 ? new Square() : new Triangle();
        Edits.total += shape.Sides();
    }

    public static async Task Wait(int n)
    {
        await Task.Yield();
        if (n < 12)
        {
            await Task.Yield();
            Edits.total += 51; // gets 12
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
    public override int Sides() => 3; // gets 100
}

class Hexagon : Shape
{
    public override int Sides() => 6; // keeps 0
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
            Edits.total += 60; // gets 100
        }
    }

    static void Check(int n)
    {
        if (n >= 60) throw new ArgumentException();
        Edits.total += 61;
    }

    public static void Widened(int n)
    {
        try
        {
            Edits.total += int.Parse("62");
        }
        catch (Exception)
        {
            Edits.total += 63; // gets 100
        }
    }

    public static void StopsThrowing(int n)
    {
        try
        {
            Validate(n);
            Edits.total += 64; // gets 100
        }
        catch (InvalidOperationException) { }
    }

    static void Validate(int n)
    {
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
                Edits.total -= 67; // gets 100
                Edits.total += 68;
            }
        }
        catch (FormatException) { }
    }
}

// Named constants, predicates and sequences change decisions whose own text stays the same.
static class Hidden
{
    const int Limit = 59, Gold = 7, Surcharge = 70, Factor = 1;
    static readonly IRule rule = new Rule();

    interface IRule { bool Holds(int n); }

    class Rule : IRule { public bool Holds(int n) => n > 59; }

    public static void TernaryConstant(int n) => Edits.total += n > Limit ? Rare(n) : 71;

    static int Rare(int n) => n + 72; // gets 100

    public static void CaseConstant(int n)
    {
        switch (n / 10)
        {
            case 1:
                Edits.total += 73;
                break;
            case Gold:
                Edits.total += 74; // gets 100
                break;
        }
    }

    public static void PlainConstant(int n)
    {
        switch (n / 10)
        {
            case 1:
                Edits.total += Surcharge; // gets 10
                break;
            case 20:
                Edits.total += 75; // keeps 0
                break;
        }
    }

    public static void FoldedConstant(int n)
    {
        if (n * Factor > 59)
        {
            Edits.total += 76; // gets 100
        }
    }

    public static void VirtualPredicate(int n)
    {
        if (rule.Holds(n))
        {
            Edits.total += 77; // gets 100
        }
    }

    public static void LocalPredicate(int n)
    {
        bool IsLarge() => n > 59;
        if (IsLarge())
        {
            Edits.total += 78; // gets 100
        }
    }

    public static void Sequence(int n)
    {
        foreach (var each in new[] { n }.Where(value => value > 59))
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
            if (trips < 20) continue;
            if (n >= 0) break;
        }
    }
}

static class Dispatch
{
    static event Action<short> Raised;

    static Dispatch() => Raised += Handle;

    static void Handle(short value) => Edits.total += 81; // gets 100

    class Resource : IDisposable
    {
        public void Dispose() => Edits.total += 82;
    }

    class Base
    {
        public virtual int Size() => 83; // gets 100
    }

    class Derived : Base
    {
    }

    public static void NewCalls(int n)
    {
        using var resource = new Resource();
        GC.KeepAlive(resource);
        Raised(1);
    }

    public static void Inherited(int n) => Edits.total += ((Base)new Derived()).Size();
}

static class Harmless
{
    static int ceiling = 1000;

    public static void FieldRenamed(int n)
    {
        if (n > ceiling)
        {
            Edits.total += 85; // keeps 0
        }
    }

    public static void Captured(int n)
    {
        if (n < 0)
        {
            Edits.total += 86; // keeps 0
        }

        Edits.total += new[] { 1 }.Sum(value => value + n);
    }

    public static async Task MadeAsync(int n)
    {
        Edits.total += 87; // keeps 100
        await Task.Yield();
        if (n < 0)
        {
            Edits.total += 88; // keeps 0
        }

        Edits.total += 89;
    }
}

static class Routes
{
    static readonly List<Func<int, Task<int>>> handlers = [];

    static Routes()
    {
        handlers.Add(First);
        handlers.Add(async n =>
        {
            await Task.Delay(0);
            return Math.Abs(n + 92); // keeps 70
        });
    }

    public static Task<int> Serve(int n) => handlers[n < 30 ? 0 : 1](n);

    static async Task<int> First(int n)
    {
        await Task.Yield();
        if (n < 0)
        {
            return 90; // keeps 0
        }

        return n + 91; // keeps 30
    }
}
