// A file name, a source, and all of its symbols in order, each as its kind and the names around it.
export const SYMBOL_CASES = [
  [
    "a.c",
    `#include <stdio.h>
#define LIMIT 3
#  define TWICE(x) do { \\
    x; x; } while (0)
/* struct ghost { int a; }; */
typedef struct { int head, *tail; void (*drop)(void *); } ring_t;
typedef int (*compare_fn)(const void *a, const void *b);
typedef unsigned long count_t, *count_ptr;
struct node;
struct node { unsigned flags : 3; char name[8]; } __packed;
enum color { RED = 1 << 0, GREEN };
extern int shared;
static const char *names[] __read_mostly = { "a", "b" };
int declared(void);
static DEFINE_LOCK(guard);
EXPORT(declared)
static struct node *
find_node(int key)
{
  int local = helper(key);
  for_each(item) { use(item); }
}
int old_style(a, b)
  int a;
  char *b;
{ return a; }
static void __printf(1, 2) report(const char *format, ...) __acquires(guard) {}
TEST(ring) {}`,
    `value LIMIT, function TWICE, member ring_t.head, member ring_t.tail, member ring_t.drop, type ring_t, type compare_fn,
     type count_t, type count_ptr, declaration node, type node, member node.flags, member node.name, type color,
     member color.RED, member color.GREEN, declaration shared, value names, declaration declared, function find_node,
     function old_style, function report, scope TEST`,
  ],
  [
    "closing-macros.h",
    `class Pool { int size;
  POOL_EXTRAS
  POOL_FRIENDS
};
Pool shared;
END_EXPORT
END_NAMESPACE`,
    "type Pool, member Pool.size, value shared",
  ],
  [
    "branches.c",
    `#if 0
void dead(void) { it's
#endif
void first(int a) {
#ifdef WIDE
  if (a > 1) {
#else
  if (a) {
#define NARROW 1
#endif
  }
}
#ifdef WIDE
int second(long a) {
#else
int second(int a) {
#endif
}
#ifdef WIDE
int third;
#else
int fourth;
#endif`,
    "function first, value first.NARROW, function second, value third, value fourth",
  ],
  [
    "cart.h",
    `_BEGIN_LIBRARY
namespace shop::v1 {
using Price = long;
template <typename T = int>
class API Cart final : public Base<T> {
  Q_OBJECT
 public:
  explicit Cart(int size) : size_{size}, items_(0) {}
  Cart(const Cart&) = delete;
  ~Cart();
  void add(const Item& item);
  virtual int total() const = 0;
  bool operator==(const Cart& other) const { return true; }
 private:
  friend class Shop;
  std::map<int, Item> items_;
  enum class State : char { Open };
};
void Cart<T>::add(const Item& item) noexcept { Lock lock(mutex); }
Cart::Cart() {}
}`,
    `scope shop::v1, type shop::v1.Price, type shop::v1.Cart, constructor shop::v1.Cart.Cart, declaration shop::v1.Cart.Cart,
     declaration shop::v1.Cart.~Cart, declaration shop::v1.Cart.add, function shop::v1.Cart.total,
     function shop::v1.Cart.operator==, member shop::v1.Cart.items_, type shop::v1.Cart.State, member shop::v1.Cart.State.Open,
     function shop::v1.Cart.add, constructor shop::v1.Cart.Cart`,
  ],
  [
    "a.m",
    `@class Item;
typedef NS_ENUM(NSInteger, State) { StateOpen };
@interface Cart : NSObject <Coding>
@property (nonatomic, copy) NSString *owner;
- (void)addItem:(Item *)item;
@end
@implementation Cart
- (void)addItem:(Item *)item { [self save]; }
@end
void after(void) {}`,
    `declaration Item, type State, member State.StateOpen, type Cart, member Cart.owner, declaration Cart.addItem, scope Cart,
     function Cart.addItem, function after`,
  ],
  [
    "A.java",
    `import shop.Item;
@Entity(name = "cart")
public final class Cart<T> extends Base implements Sized {
  private static final int LIMIT = 3;
  private Map<String, List<T>> items = new Triple<A, B, C>(), spare;
  Cart() { super(); }
  @Override public <R> R[] add(T item) throws Full {
    int local = count(item);
    run(new Task() { public void call() {} });
  }
  interface Sized { int size(); }
  enum State { OPEN("o"), SHUT { void close() {} }; State() {} }
  record Line(int count) {}
}`,
    `type Cart, value Cart.LIMIT, member Cart.items, member Cart.spare, constructor Cart.Cart, function Cart.add,
     function Cart.add.call, type Cart.Sized, function Cart.Sized.size, type Cart.State, member Cart.State.OPEN,
     member Cart.State.SHUT, function Cart.State.SHUT.close, constructor Cart.State.State, type Cart.Line, member Cart.Line.count`,
  ],
  [
    "a.cs",
    `using System;
namespace Shop.Core {
  [Serializable] public partial class Cart<T> : IBag where T : new() {
    const int Limit = 3;
    public event Action Changed;
    public int Count { get; set; } = 0;
    public Cart() : base(1) {}
    public async Task<(int, int)> Add(T item) { int Twice(int n) => n * 2; var local = Twice(1); }
    void IBag.Clear() => items.Clear();
  }
  enum State { Open = 1, Shut }
  delegate void Handler(int n);
  record Line(int Count);
}`,
    `scope Shop.Core, type Shop.Core.Cart, value Shop.Core.Cart.Limit, member Shop.Core.Cart.Changed, member Shop.Core.Cart.Count,
     constructor Shop.Core.Cart.Cart, function Shop.Core.Cart.Add, function Shop.Core.Cart.Add.Twice, function Shop.Core.Cart.Clear,
     type Shop.Core.State, member Shop.Core.State.Open, member Shop.Core.State.Shut, type Shop.Core.Handler, type Shop.Core.Line,
     member Shop.Core.Line.Count`,
  ],
  [
    "a.kt",
    `import shop.*
const val LIMIT = 3
data class Cart(val owner: String, size: Int) : Bag {
  var total = 0
  override fun add(item: Item) { val local = 1; repeat(3) {} }
  companion object { fun empty() = Cart() }
}
enum class State { OPEN, SHUT }
fun <T> List<T>.second(): T = this[1]`,
    `value LIMIT, type Cart, member Cart.owner, member Cart.total, function Cart.add, function Cart.empty, type State,
     member State.OPEN, member State.SHUT, function second`,
  ],
  [
    "a.scala",
    `case class Line(count: Int)
trait Bag { def size: Int }
object Cart:
  val limit = 3
  def add(item: Item): Unit =
    val local = 1
  type Price = Long
enum State:
  case Open, Shut`,
    `type Line, member Line.count, type Bag, function Bag.size, type Cart, member Cart.limit, function Cart.add, type Cart.Price,
     type State, member State.Open, member State.Shut`,
  ],
  [
    "a.groovy",
    `class Cart {
  String owner
  def add(item) { items.each { use(it) } }
}
def helper() {}
repositories { maven(url) {} }`,
    "type Cart, member Cart.owner, function Cart.add, function helper",
  ],
  [
    "a.swift",
    `import Foundation
let limit = 3
@MainActor public final class Cart: Bag {
  private(set) var total = 0
  init() {}
  class func empty() -> Cart { let local = 1 }
}
enum State { case open, shut(Int) }
protocol Bag { func size() -> Int }
extension Cart { func add() {} }`,
    `value limit, type Cart, member Cart.total, constructor Cart.init, function Cart.empty, type State, member State.open,
     member State.shut, type Bag, function Bag.size, scope Cart, function Cart.add`,
  ],
  [
    "a.dart",
    `import 'item.dart';
const limit = 3;
class Cart extends Bag {
  final List<Item> items;
  Cart(this.items);
  Cart.empty() : items = [];
  int get size => items.length;
  @override
  Future<void> add(Item item) async { save(item); }
}`,
    "value limit, type Cart, member Cart.items, constructor Cart.Cart, constructor Cart.empty, function Cart.size, function Cart.add",
  ],
  [
    "a.go",
    `package shop
import (
  "fmt"
)
const (
  MaxIdle = iota
  _
  Low, High = 1, 2
)
var Default = New()
type (
  ID = int
  Bag interface { Size() int; io.Closer }
)
type Cart[T any] struct {
  sync.Mutex
  Base
  items, spare []T
}
func (c *Cart[T]) Add(item T) (err error) { var local int }
func New() interface{} { return nil }`,
    `value MaxIdle, value Low, value High, value Default, type ID, type Bag, function Bag.Size, type Cart, member Cart.items,
     member Cart.spare, function Cart.Add, function New`,
  ],
  [
    "a.rs",
    `use shop::{Item, Price};
mod other;
pub const LIMIT: usize = 3;
static mut COUNT: u8 = 0;
#[derive(Debug)]
pub(crate) struct Cart<'a> { pub items: HashMap<u8, &'a Item>, size: u8 }
enum State { Open, Shut { since: u8 } }
trait Bag { type Item; fn size(&self) -> usize; }
impl<'a, F: Fn() -> u8> shop::Bag for Cart<'a> where F: Copy {
  pub async fn size(&self) -> usize { let local = 1; fn inner() {} }
}
macro_rules! twice { ($name:ident) => { fn $name() {} } }
extern "C" { fn abs(n: i32) -> i32; }
when_enabled! { pub fn gated() {} }`,
    `declaration other, value LIMIT, value COUNT, type Cart, member Cart.items, member Cart.size, type State, member State.Open,
     member State.Shut, member State.Shut.since, type Bag, member Bag.Item, function Bag.size, scope Cart, function Cart.size,
     function Cart.size.inner, function twice, declaration abs, function gated`,
  ],
  [
    "a.zig",
    `const std = @import("std");
pub const limit = 3;
const Cart = struct {
  size: u8 = 0,
  pub fn add(self: *Cart) !void { const local = 1; }
};`,
    "value limit, type Cart, member Cart.size, function Cart.add",
  ],
  [
    "a.py",
    `from shop import (Item,
    Price)
RETRY_LIMIT = 3
low, high = 1, 2
try:
    timeout: float = 0.5
except Error:
    pass
configure(level=1)
class 订单(Base):
    KIND = "a"
    owner: str
    def __init__(self, size=1):
        local = 1
    @overload
    def add(self, item: int): ...
    @cached
    async def add(
        self, item,
    ):
        def inner(): pass
if __name__ == "__main__":
    result = main()`,
    `value RETRY_LIMIT, value low, value high, value timeout, type 订单, value 订单.KIND, member 订单.owner,
     constructor 订单.__init__, declaration 订单.add, function 订单.add, function 订单.add.inner`,
  ],
  [
    "a.ts",
    `import { type Widget, other } from "./widget"
const fs = require("fs")
export const KINDS = ["a"] as const
export const load = async <T,>(id: string): Promise<T> => { const local = 1; const retry = () => {} }
export type Options = { size?: number; onDone(): void }
interface Bag extends Base<A, B> {
  items: Map<string, Item>
  extends?: Bag
}
export function parse(text: string): Item
export function parse(text: string[]): { items: Item[] }
export function parse(text: unknown) { try {} catch (error) {} }
declare function ambient(): void
@Component({})
export default class Cart {
  static #count = 0
  constructor(private readonly owner: string, size: number) {}
  get size(): number { return 0 }
  drop = () => {}
}
const enum State { Open = 1, Shut }
export const api = { fetch() {}, save: function () {}, limit: 3 }
namespace Shop { export let open = true }
describe("cart", () => { function helper() {} })`,
    `value KINDS, function load, function load.retry, type Options, member Options.size, function Options.onDone, type Bag,
     member Bag.items, member Bag.extends, declaration parse, declaration parse, function parse, function ambient, type Cart,
     member Cart.#count, constructor Cart.constructor, member Cart.constructor.owner, function Cart.size, function Cart.drop,
     type State, member State.Open, member State.Shut, value api, function api.fetch, function api.save, scope Shop,
     value Shop.open, function helper`,
  ],
  [
    "a.js",
    `function Cart(){}Cart.prototype.add=function(){};var a=1,b=function(){};exports.drop=()=>{};class B{c(){}d(){}}`,
    "function Cart, function Cart.add, value a, function b, function drop, type B, function B.c, function B.d",
  ],
  [
    "a.vue",
    `<template><p>class Ghost {}</p></template>\n<script>\nexport default { methods: { add() {} } }\n</script>`,
    "function add",
  ],
  [
    "a.svelte",
    `<script>\nexport let size = 0\nfunction add() {}\n</script>\n<p>{size}</p>`,
    "value size, function add",
  ],
  [
    "a.php",
    `<?php
namespace Shop;
use Shop\\Item;
final class Cart {
  use Counts;
  const LIMIT = 3;
  private ?array $items = [];
  public function __construct(private int $size) {}
  abstract public static function add(Item $item): void;
}
function helper() { $local = function () {}; }`,
    `type Cart, value Cart.LIMIT, member Cart.items, constructor Cart.__construct, member Cart.__construct.size, function Cart.add,
     function helper`,
  ],
  [
    "a.rb",
    `module Shop
  LIMIT = 3
  class Cart < Base
    attr_reader :owner, :size
    def initialize
      local = 1
    rescue Error
    end
  private
    def self.empty?; end
    def add(item) end
  end
end
def after; end`,
    `type Shop, value Shop.LIMIT, type Shop.Cart, member Shop.Cart.owner, member Shop.Cart.size, constructor Shop.Cart.initialize,
     function Shop.Cart.empty?, function Shop.Cart.add, function after`,
  ],
  [
    "a.pm",
    `package Shop::Cart;\nuse constant LIMIT => 3;\nour $VERSION = 1;\nsub add { my $local = 1; }`,
    "type Shop::Cart, value LIMIT, value VERSION, function add",
  ],
  [
    "a.lua",
    `local json = require("json")
local Cart = {}
function Cart:add(item)
  local count = 1
  local function inner() end
end
Cart.drop = function() end
return { make = function() end }`,
    "value Cart, function Cart.add, function Cart.add.inner, function Cart.drop, function make",
  ],
  [
    "a.r",
    `limit <- 3\nadd.item <- function(cart) {\n  local <- 1\n}\nCart <- R6Class("Cart", public = list(drop = function() 1))`,
    "value limit, function add.item, type Cart, function Cart.drop",
  ],
  [
    "a.sh",
    `export LIMIT=3\nadd-item() {\n  COUNT=1\n  case $1 in a) ;; esac\n}\nfunction drop {\n  :\n}\nif (( 1 )); then :; fi`,
    "value LIMIT, function add-item, function drop",
  ],
  [
    "a.ps1",
    `Function Add-Item($item) { $local = 1 }\nclass Cart {\n  [int] $Size\n  Cart() {}\n  [void] Drop() {}\n}`,
    "function Add-Item, type Cart, member Cart.Size, constructor Cart.Cart, function Cart.Drop",
  ],
  [
    "a.sql",
    'CREATE TABLE IF NOT EXISTS `shop`.`cart` (`id` int, "owner" text, PRIMARY KEY (id));\nSELECT * FROM cart\nGO\ncreate or replace view [dbo].[totals] as select 1;\nCreate Procedure add_item() begin end;',
    "type cart, member cart.id, member cart.owner, type totals, function add_item",
  ],
  [
    "a.vb",
    `Public Class Cart
    Private size As Integer
    Public Sub New()
        Dim local = 1
    End Sub
    <Obsolete>
    Public Function Add(item As Item) As Boolean
    End Function
End Class
Enum State
    Open
End Enum`,
    "type Cart, member Cart.size, constructor Cart.New, function Cart.Add, type State, member State.Open",
  ],
  [
    "a.ex",
    `defmodule Shop.Cart do
  @limit 3
  @spec add(list) :: list
  def add([]), do: []
  def add(items) do
    items
  end
  defp empty?(cart), do: true
end`,
    "type Shop.Cart, value Shop.Cart.limit, function Shop.Cart.add, function Shop.Cart.empty?",
  ],
  [
    "a.jl",
    `const LIMIT = 3\nmutable struct Cart\n    size::Int\n    Cart() = new(0)\nend\nfunction add!(cart)\n    count = 1\nend\ntotal(cart) = 0\nshow(cart)`,
    "value LIMIT, type Cart, member Cart.size, constructor Cart.Cart, function add!, function total",
  ],
  [
    "a.hs",
    `import Data.List\ndata Cart = Empty | Full { size :: Int }\nclass Bag a where\n  count :: a -> Int\nadd :: Int -> Int\nadd 0 = 1\nadd n = go n\n  where go = id`,
    "type Cart, member Empty, member Full, member Full.size, type Bag, function Bag.count, function add",
  ],
  [
    "a.proto",
    `message Cart { map<string, int32> items = 1; enum State { OPEN = 0; } option deprecated = 1; }\nservice Shop { rpc Add(Cart) returns (Cart); }`,
    "type Cart, member Cart.items, type Cart.State, member Cart.State.OPEN, type Shop, function Shop.Add",
  ],
  ["a.txt", "class dismissed {}\nfunction room() {}", ""],
].map(([path, source, symbols]) => [path, source, symbols.split(/,\s+/).filter(Boolean)]);
