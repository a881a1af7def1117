// Each method makes an object, uses it, and then prints its own name if a collection takes the object.
Cases.GetterReceiver();
Cases.Local();
Cases.TypeParameter(Box.Make);
Cases.Struct();
Cases.Address();
Cases.Condition();
Cases.Throwing();

static class Cases
{
    public static void GetterReceiver()
    {
        Environment.ExitCode = Box.Make().Value - 1;
        Box.Report(nameof(GetterReceiver));
    }

    public static void Local()
    {
        var box = Box.Make();
        box.Use();
        Box.Report(nameof(Local));
    }

    public static void TypeParameter<T>(Func<T> make)
    {
        var box = make();
        GC.KeepAlive(box);
        Box.Report(nameof(TypeParameter));
    }

    public static void Struct()
    {
        var wrapper = Box.Wrap();
        Box.Take(wrapper);
        Box.Report(nameof(Struct));
    }

    public static void Address()
    {
        ref var value = ref Box.Make().Place();
        value = 2;
        Box.Report(nameof(Address));
    }

    public static void Condition()
    {
        var box = Box.Make();
        if (box.Value > 0)
        {
            Box.Report(nameof(Condition));
        }
    }

    public static void Throwing()
    {
        try
        {
            var box = Box.Make();
            box.Fail();
        }
        catch (FormatException) { }

        Box.Report(nameof(Throwing));
    }
}

struct Wrapper
{
    public Box Box;
}

class Box
{
    static WeakReference last;

    public int Field = 1;

    public int Value => Field;

    public static Box Make()
    {
        var box = new Box();
        last = new WeakReference(box);
        return box;
    }

    public static Wrapper Wrap() => new() { Box = Make() };

    public static void Report(string name)
    {
        GC.Collect();
        Console.Write(last.IsAlive ? "" : name + " ");
    }

    public static void Take(Wrapper wrapper) { }

    public ref int Place() => ref Field;

    public void Use() => Field++;

    public void Fail() => throw new FormatException();
}
