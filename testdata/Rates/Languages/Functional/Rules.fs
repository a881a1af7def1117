// Each 'max' is the most that its line can run per demand, worked out from the source. A demand calls 'apply' once.
module Rules

let private double (number: int) =
    number * 2 // max unbounded

let private odd (number: int) =
    number % 2 // max unbounded

let private bonus (size: int) =
    size + 1 // max 1

let private upTo size =
    seq {
        for number in 1..size do
            yield odd number
    }

let rec private countDown size =
    if size = 0 then 0 else 1 + countDown (size - 1) // max unbounded

let private later size =
    task {
        for number in 1..size do
            do! System.Threading.Tasks.Task.Yield()
            odd number |> ignore
    }

let private busy size =
    let kept = upTo size
    (later size).Wait()
    let doubled = List.map (fun number -> double number + size) [ 1..size ]
    Seq.length kept + Seq.length kept + doubled.Length + countDown size

let apply (size: int) =
    if size > 1 then busy size + bonus size else 0
