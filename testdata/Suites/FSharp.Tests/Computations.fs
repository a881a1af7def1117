module Computations

open Meter
open Xunit

[<Fact>]
let ``reads after a wait`` () =
    async {
        do! Async.Sleep 20
        Gauge.Read() |> ignore
    }

[<Fact>]
let ``fails (as planned) after a wait`` () =
    async {
        do! Async.Sleep 20
        Gauge.Scale() |> ignore
        failwith "As planned."
    }

[<Fact>]
let ``polls in a task`` () = task { do! Work.PollElsewhere() }

[<Fact>]
let ``the IL, at least, is 100% plain; or = so`` () =
    async {
        do! Async.Sleep 20
        Gauge.Doubt() |> ignore
        Assert.Equal(2, typeof<Gauge>.GetMethod("Read").GetMethodBody().GetILAsByteArray().Length)
    }
