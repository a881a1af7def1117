// Serves demands in every awkward way, and keeps its own tally of the demands that pass each call of Tally.Hit.
using System.Collections.Concurrent;
using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.Loader;

public static class Shop
{
    public static int Direct(int id)
    {
        Bustle(id);
        Tally.Hit(id);
        for (var i = 0; i < id % 4; i++)
        {
            Tally.Hit(id);
        }

        Shared(id);
        if (id % 11 == 0)
        {
            throw new InvalidOperationException();
        }

        Tally.Hit(id);
        return id;
    }

    public static async Task<int> Hopping(int id)
    {
        Tally.Hit(id);
        await Task.Yield();
        Bustle(id);
        Shared(id);
        if (id % 3 == 0)
        {
            await Task.Delay(1 + (id % 5));
            Tally.Hit(id);
        }

        if (id % 5 == 0)
        {
            await Task.WhenAll(Enumerable.Range(0, 4).Select(part => Task.Run(() => Part(id, part))));
        }

        if (id % 7 == 0)
        {
            Parallel.For(0, 4, part => Part(id, part));
        }

        if (id % 13 == 0)
        {
            var thread = new Thread(() => Part(id, 9));
            thread.Start();
            thread.Join();
        }

        if (id % 17 == 0)
        {
            throw new InvalidOperationException();
        }

        Tally.Hit(id);
        return id;
    }

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public static async ValueTask<int> Pooled(int id)
    {
        if (id % 2 == 0)
        {
            await Task.Yield();
            Tally.Hit(id);
        }

        Shared(id);
        return id;
    }

    /// <summary>Waits, and then runs on the stack of the demand that wakes it, in the very same method.</summary>
    public static async Task Waiting(int id, Task gate)
    {
        await gate;
        Bustle(id / 2);
        Relay(id, null);
    }

    public static void Waking(int id, TaskCompletionSource gate)
    {
        Bustle(id);
        Relay(id, gate);
    }

    /// <summary>Enters one method in this copy of the assembly, and then in another copy.</summary>
    public static void Crossing(Action<int> sharedInOtherCopy)
    {
        Bustle(1);
        Shared(0);
        sharedInOtherCopy(2);
    }

    /// <summary>Leaves work behind that outlives it, and so is outside any demand.</summary>
    public static void Leaving(Task gate, List<Task> left) => left.Add(gate.ContinueWith(_ => Afterwards()));

    public static Task Returning(Task task) => task;

    public static void Rare(int id)
    {
        if (id % 5000 == 4999)
        {
            Tally.Hit(id);
        }
    }

    public static void Afterwards() => Tally.Outside();

    public static void StartUp() => Tally.Outside();

    /// <summary>For an odd number, makes so many calls that the recorder turns to watching the whole slab.</summary>
    private static void Bustle(int number)
    {
        for (var calls = number % 2 * 500; calls > 0; calls--)
        {
            Idle();
        }
    }

    private static void Idle() { }

    private static void Relay(int id, TaskCompletionSource gate)
    {
        if (gate is null)
        {
            Tally.Hit(id);
        }

        gate?.SetResult();
        if (gate is not null && id % 3 == 0)
        {
            Tally.Hit(id);
        }
    }

    public static void Shared(int id)
    {
        if (id % 6 < 2)
        {
            Tally.Hit(id);
        }
    }

    private static void Part(int id, int part)
    {
        Bustle(part);
        Tally.Hit(id);
        if (part > id % 9)
        {
            Tally.Hit(id);
        }
    }
}

[ExcludeFromCodeCoverage]
public static class Tally
{
    private static readonly ConcurrentDictionary<(int Line, int Demand), int> Hits = new();

    public static void Hit(int demand, [CallerLineNumber] int line = 0) =>
        Hits.AddOrUpdate((line, demand), 1, (_, count) => count + 1);

    public static void Outside([CallerLineNumber] int line = 0) => Hit(-1, line);

    /// <summary>Prints each line's number, reach and executions.</summary>
    public static void Print()
    {
        foreach (var line in Hits.GroupBy(hit => hit.Key.Line))
        {
            Console.WriteLine($"{line.Key} {line.Count()} {line.Sum(hit => hit.Value)}");
        }
    }
}

[ExcludeFromCodeCoverage]
public static class Driver
{
    public static async Task Main(string[] args)
    {
        switch (args[0])
        {
            case "mixed":
                await Mixed();
                break;
            case "many":
                for (var id = 0; id < int.Parse(args[1]); id++)
                {
                    Shop.Rare(id);
                }

                break;
            case "traced":
                Shop.Rare(0);
                using (new Activity("request").SetParentId(args[1]).Start())
                {
                    Shop.Rare(4999);
                }

                break;
            case "unfinished":
                _ = Shop.Waiting(0, new TaskCompletionSource().Task);
                _ = Shop.Waiting(1, new TaskCompletionSource().Task);
                break;
            case "copies":
                var copy = new AssemblyLoadContext("copy").LoadFromAssemblyPath(typeof(Shop).Assembly.Location);
                var shared = copy.GetType(nameof(Shop)).GetMethod(nameof(Shop.Shared)).CreateDelegate<Action<int>>();
                for (var i = 0; i < 3; i++)
                {
                    Shop.Crossing(shared);
                }

                break;
            case "file":
                Environment.ExitCode = Shop.Direct(int.Parse(File.ReadAllText(args[1]))) == 2 ? 3 : 0;
                return;
            case "unload":
                Console.WriteLine(Unloads());
                return;
            case "live":
                for (var line = Console.ReadLine(); line is not null; line = Console.ReadLine())
                {
                    Console.WriteLine(Shop.Direct(int.Parse(line)));
                }

                return;
        }

        Tally.Print();
    }

    private static async Task Mixed()
    {
        for (var i = 0; i < 50; i++)
        {
            Shop.StartUp();
        }

        var pending = new TaskCompletionSource();
        Require(Shop.Returning(pending.Task) == pending.Task);
        var left = new List<Task>();
        for (var i = 0; i < 20; i++)
        {
            Shop.Leaving(pending.Task, left);
        }

        await Task.WhenAll(Enumerable.Range(0, 400).Select(round => Task.Run(() => Round(round))));
        pending.SetResult();
        await Task.WhenAll(left);
    }

    private static async Task Round(int round)
    {
        var gate = new TaskCompletionSource();
        var waiting = Shop.Waiting(round, gate.Task);
        Shop.Waking(1000 + round, gate);
        await waiting;

        var id = 2000 + round;
        Require(await Shop.Pooled(id) == id);
        try
        {
            await Shop.Hopping(3000 + round);
        }
        catch (InvalidOperationException) { }

        try
        {
            Shop.Direct(4000 + round);
        }
        catch (InvalidOperationException) { }
    }

    private static void Require(bool holds) => Environment.ExitCode |= holds ? 0 : 1;

    private static bool Unloads()
    {
        var context = ServeInCollectibleContext();
        for (var i = 0; i < 20 && context.IsAlive; i++)
        {
            GC.Collect();
            GC.WaitForPendingFinalizers();
        }

        return !context.IsAlive;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference ServeInCollectibleContext()
    {
        var context = new AssemblyLoadContext("plug-in", isCollectible: true);
        var shop = context.LoadFromAssemblyPath(typeof(Shop).Assembly.Location).GetType(nameof(Shop));
        shop.GetMethod(nameof(Shop.Rare)).Invoke(null, [1]);
        shop.GetMethod(nameof(Shop.Rare)).Invoke(null, [2]);
        context.Unload();
        return new WeakReference(context);
    }
}
