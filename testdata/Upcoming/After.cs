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
