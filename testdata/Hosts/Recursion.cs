// The fixed part of the programs that RecursiveProgram writes.
static class Shared
{
    const int Downwards = -1;
    const int StackBytes = 512 * 1024;

    static bool throws;
    static int depth;
    static int calls;

    public static void Check(string name, int branches, Func<int, int, string> evaluate)
    {
        for (var op = 0; op < branches; op++)
        {
            Console.WriteLine($"{name}: {evaluate(op, 2)}");
        }

        throws = true;
        try
        {
            evaluate(0, 3);
        }
        catch (FormatException failure)
        {
            Console.WriteLine($"{failure.TargetSite.DeclaringType} {failure.TargetSite} {failure}");
        }

        throws = false;
        var thread = new Thread(() => evaluate(Downwards, 0), StackBytes);
        thread.Start();
        thread.Join();
        Console.WriteLine($"depth {depth} {name}");
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static bool Stops(int op, int n)
    {
        if (op == Downwards)
        {
            depth = n;
            return !RuntimeHelpers.TryEnsureSufficientExecutionStack();
        }

        if (n == 0 && throws)
        {
            throw new FormatException();
        }

        return n == 0;
    }

    // A collection moves objects, and would leave behind a reference that was held as a number.
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void Collect()
    {
        if (calls++ % 8 == 0)
        {
            GC.Collect(0, GCCollectionMode.Forced, blocking: true, compacting: true);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static T Same<T>(T value) => value;

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Outer<T> Hold<T>(T value) => new() { Value = value };

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static T[] Row<T>(T value) => [value];

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static ref T Slot<T>(T value) => ref Row(value)[0];

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static object Boxed<T>(T value) => value;

    public static void Reflect()
    {
        const BindingFlags Declared =
            BindingFlags.DeclaredOnly
            | BindingFlags.Public
            | BindingFlags.NonPublic
            | BindingFlags.Static
            | BindingFlags.Instance;
        var assembly = typeof(Shared).Assembly;
        Console.WriteLine($"{assembly.FullName} {assembly.EntryPoint} {Attributes(assembly.CustomAttributes)}");
        Console.WriteLine(Attributes(assembly.ManifestModule.CustomAttributes));
        Console.WriteLine("resources: " + string.Join(", ", assembly.GetManifestResourceNames()));
        Console.WriteLine("references: " + string.Join<AssemblyName>(", ", assembly.GetReferencedAssemblies()));
        Console.WriteLine($"global: {assembly.ManifestModule.GetMethods().Length}");

        // .NET promises no order. Rewriting keeps it among types of one level, but puts a nested type behind its own.
        foreach (var type in assembly.GetTypes().OrderBy(type => type.FullName.Split('+').Length))
        {
            Console.WriteLine($"type {type} {type.Attributes} {type.BaseType} {Attributes(type.CustomAttributes)}");
            foreach (var member in type.GetMembers(Declared))
            {
                var flags = member is MethodBase method
                    ? $"{method.Attributes} {method.MethodImplementationFlags}"
                    : "";
                Console.WriteLine($"  {member} {flags} {Attributes(member.CustomAttributes)}");
            }
        }
    }

    static string Attributes(IEnumerable<CustomAttributeData> attributes) => string.Join(' ', attributes);
}

static class Values<T>
{
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static T Of(int n)
    {
        object[] choices = ["t" + n, (n + 1L) << 40, new Large(n, "t" + n, 0.1)];
        return choices.OfType<T>().First();
    }
}

enum Narrow : byte;

enum Wide : long;

class Outer<T>
{
    public enum Nested : long;

    public T Value;

    [MethodImpl(MethodImplOptions.NoInlining)]
    public T Get() => Value;
}

record Node(int Size)
{
    [MethodImpl(MethodImplOptions.NoInlining)]
    public virtual Node With(Node other) => new((Size * 3) - other.Size);
}

record struct Small(int Size)
{
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Small Join(Small left, Small right) => new((left.Size * 3) - right.Size);
}

record struct Large(long Size, string Name, double Weight)
{
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Large Join(Large left, Large right) => new(left.Size, left.Name + right.Name, right.Weight / 3);
}
